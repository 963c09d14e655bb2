package dev.priory.engine.smooth;

import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Basis;
import dev.priory.engine.methods.DesignInformation;
import dev.priory.engine.methods.SmoothedData;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.Draws;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Smooth components in the place of the paper's nodes: L_mk is the integral of p(z_m | u) Normal(u; m_k + B g(c_m), S). */
public final class KernelBasis implements Basis {
    /** The points that integrate the designs' pseudo-measurements over the components. */
    private static final int POOL = 768;

    private static final int PSEUDO_MEASUREMENTS = 400;
    private static final int MOST_COPIES = 8;

    private final CohortDraws draws;
    private final List<Split> folds;
    private final double width;
    private final long seed;
    private final Workers workers;
    /** The whole cohort's, and then each fold's. */
    private final List<Supplier<KernelSet>> sets;

    private final List<Supplier<Information>> informations;

    /** {@code sketches} are the whole cohort's, and then each fold's. */
    KernelBasis(
            CohortDraws draws,
            List<Split> folds,
            List<KernelSet.Sketch> sketches,
            double width,
            long seed,
            Workers workers) {
        this.draws = draws;
        this.folds = folds;
        this.width = width;
        this.seed = seed;
        this.workers = workers;
        sets = sketches.stream()
                .<Supplier<KernelSet>>map(sketch -> new Lazy<>(() -> KernelSet.of(draws, sketch, width, workers)))
                .toList();
        informations = sets.stream()
                .<Supplier<Information>>map(set -> new Lazy<>(() -> information(set.get())))
                .toList();
    }

    /** The share of the population's variance that a component has along the direction that the data resolve best. */
    public double width() {
        return width;
    }

    /** How many noisy copies of each patient the doubly smoothed MLE gets. */
    public int copies() {
        return Math.min(MOST_COPIES, SmoothedData.copies(cohort().size(), KernelSet.COUNT));
    }

    KernelSet set(Split split) {
        return sets.get(split.fold() + 1).get();
    }

    @Override
    public Cohort cohort() {
        return draws.cohort();
    }

    @Override
    public List<Split> folds() {
        return folds;
    }

    @Override
    public long seed() {
        return seed;
    }

    @Override
    public LikelihoodMatrix matrix(Split split) {
        return set(split).matrix();
    }

    /** In a resampled cohort, a component counts as much as the patients whom it explains. */
    @Override
    public double[] start(Split split) {
        double[] equal = set(split).equalWeights();
        if (!split.isResampled()) {
            return equal;
        }
        LikelihoodMatrix matrix = matrix(split);
        double[] inverses = Arrays.stream(matrix.multiply(equal, workers.single()))
                .map(marginal -> 1 / marginal)
                .toArray();
        double[] all = matrix.multiplyTransposed(inverses, workers.single());
        Arrays.setAll(inverses, row -> inverses[row] * split.counts()[row]);
        double[] drawn = matrix.multiplyTransposed(inverses, workers.single());
        return Vectors.normalised(IntStream.range(0, all.length)
                .mapToDouble(k -> (drawn[k] + 1e-9) / (all[k] + 1e-9))
                .toArray());
    }

    @Override
    public double[] startWithSpikes(Split split) {
        return start(split);
    }

    @Override
    public int fewestSteps() {
        return 0;
    }

    @Override
    public Information information(Split split) {
        return informations.get(split.fold() + 1).get();
    }

    @Override
    public Function<Split, SmoothedData> smoothed(Map<String, Double> bandwidth) {
        List<Lazy<SmoothedData>> data = sets.stream()
                .map(set -> new Lazy<>(() -> smoothed(set.get(), bandwidth)))
                .toList();
        return split -> data.get(split.fold() + 1).get();
    }

    private SmoothedData smoothed(KernelSet set, Map<String, Double> bandwidth) {
        var data = new SmoothedData(cohort(), set.components().count(), copies());
        workers.forEach(cohort().size(), row -> {
            Draws around = draws.surroundings().get(row);
            double[][] logs = data.logLikelihoods(
                    row, around.forecasts(), set.population().error(), bandwidth, seed);
            Arrays.setAll(logs, copy -> Vectors.plus(logs[copy], 1, around.logVolumes()));
            data.set(
                    row,
                    set.components()
                            .logIntegrals(
                                    around.columns(),
                                    set.population().shift(cohort().subject(row).course()),
                                    logs));
        });
        return data;
    }

    /** That between a patient's component and their measurements, for typical covariates. */
    private Information information(KernelSet set) {
        double[] none = new double[set.population().dimension()];
        var mixture = new ScoreMixture(List.of(new ScoreMixture.Part(set.components(), set.equalWeights(), none)));
        double[][] points = mixture.draw(POOL, Streams.of(seed, "pool"));
        double[][] columns = Matrices.transposed(points, none.length);
        double[] logDensities = mixture.logDensities(columns);
        var forecasts = new CohortForecasts(
                cohort(),
                Arrays.stream(points).map(cohort().model().space()::fromScores).toArray(double[][]::new));
        return DesignInformation.of(
                forecasts,
                set.population().error(),
                PSEUDO_MEASUREMENTS,
                table -> set.components()
                        .logIntegrals(
                                columns,
                                none,
                                Arrays.stream(table)
                                        .map(row -> Vectors.plus(row, -1, logDensities))
                                        .toArray(double[][]::new)),
                seed,
                workers);
    }

    @Override
    public boolean isSmooth() {
        return true;
    }
}
