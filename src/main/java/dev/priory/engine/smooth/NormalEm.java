package dev.priory.engine.smooth;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.AcceleratedEm;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.Draws;
import dev.priory.engine.prior.CovariateEffect;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link NormalPopulation} by EM on fixed draws. The E step reweights each patient's points. The M step is a
 * regression of their posterior means on the covariates, and a covariance.
 *
 * <p>It maximises log L - shrinkage x KL(fit, the model's own prior). That keeps a variance from collapsing to 0 in a
 * small cohort, and costs a narrow fit next to nothing however vague the model's prior is. Pseudo-patients without
 * correlations keep those from running to 1 where the data say little of them.
 */
final class NormalEm {
    /** The draws no longer serve once the typical patient's effective sample size is down to this share. */
    private static final double TRUSTED_SHARE = 0.3;

    private static final double SMALLEST_VARIANCE = 1e-10;
    private static final int MOST_CYCLES = 40;

    /** In patients, for a published covariance. The mean gets no more weight than usual, since hospitals differ in it. */
    private static final int PUBLISHED_WEIGHT = 10;

    private static final int ROWS_PER_TASK = 16;

    /**
     * Where a climb ended.
     *
     * @param height the penalised log-likelihood
     * @param converged false if the draws stopped serving, or the steps ran out
     */
    record Fit(NormalPopulation population, double height, double gain, int steps, boolean converged) {}

    /** One patient's posterior. */
    record Expectation(double logEvidence, Gaussian.Moments moments, double effectiveDraws, double[] errorSums) {}

    private final CohortDraws draws;
    private final NormalSettings settings;
    private final Gaussian own;
    private final double shrinkage;
    private final Workers workers;
    private final List<double[]> logMasses;
    private final double[] effectiveDraws;

    NormalEm(CohortDraws draws, NormalSettings settings, Workers workers) {
        this.draws = draws;
        this.settings = settings;
        shrinkage = settings.shrinkage()
                * Math.max(1, Math.min(PUBLISHED_WEIGHT, draws.cohort().model().publishedPatients()));
        this.workers = workers;
        own = draws.cohort().model().space().scores();
        logMasses = draws.posteriors().stream().map(Draws::logMasses).toList();
        effectiveDraws = draws.posteriors().stream()
                .mapToDouble(one -> one.posterior().effectiveSampleSize())
                .toArray();
    }

    Cohort cohort() {
        return draws.cohort();
    }

    /** Climbs with the error that the points were drawn for. */
    Fit climb(NormalPopulation start, Split split, double tolerance) {
        return climb(start, split, null, tolerance);
    }

    /** Climbs with the start's error, and learns the parts that {@code sizes} names. */
    Fit climb(NormalPopulation start, Split split, @Nullable ErrorSizes sizes, double tolerance) {
        var packing = new NormalPacking(start, sizes);
        AcceleratedEm.Result result = AcceleratedEm.run(
                point -> step(packing, packing.unpacked(point), split, sizes),
                packing.packed(start),
                tolerance,
                MOST_CYCLES);
        return new Fit(
                packing.unpacked(result.point()), result.height(), result.gain(), result.steps(), result.converged());
    }

    /** The penalised log-likelihood of the whole cohort, with the population's own error. */
    double height(NormalPopulation population) {
        return Vectors.sum(draws.rescored(population.error(), workers)
                        .logEvidences(
                                row -> population.density(cohort().subject(row).course()), workers))
                - penalty(population);
    }

    /** The posteriors of the given rows. */
    List<Expectation> expectations(NormalPopulation population, int[] rows, @Nullable ErrorSizes sizes) {
        Expectation[] found = new Expectation[rows.length];
        workers.forEach((rows.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            for (int i = task * ROWS_PER_TASK; i < Math.min(rows.length, (task + 1) * ROWS_PER_TASK); i++) {
                found[i] = expectation(population, rows[i], sizes);
            }
        });
        return List.of(found);
    }

    private Expectation expectation(NormalPopulation population, int row, @Nullable ErrorSizes sizes) {
        Draws points = draws.posteriors().get(row);
        List<Evidence> evidence = sizes == null
                ? List.of()
                : cohort().likelihood(row, population.error()).evidence(points.forecasts());
        double[] weights = sizes == null
                ? logMasses.get(row).clone()
                : Vectors.plus(points.logVolumes(), 1, Evidence.logLikelihoods(evidence, points.count()));
        population.given(cohort().subject(row).course()).addLogDensities(points.columns(), weights);
        double top = RowOperations.exponentiate(weights);
        double total = Math.max(Vectors.sum(weights), Double.MIN_NORMAL);
        weights = Vectors.scaled(1 / total, weights);
        return new Expectation(
                top + Math.log(total),
                Gaussian.Moments.of(points.columns(), weights),
                1 / RowOperations.dot(weights, weights),
                sizes == null ? new double[0] : sizes.sums(population.error(), evidence, weights));
    }

    private AcceleratedEm.Step step(
            NormalPacking packing, NormalPopulation population, Split split, @Nullable ErrorSizes sizes) {
        int[] rows = Vectors.positive(split.counts());
        double[] counts = Vectors.select(split.counts(), rows);
        List<Expectation> posteriors = expectations(population, rows, sizes);
        double height = -penalty(population);
        double logLoss = 0;
        double[] errorSums = new double[posteriors.get(0).errorSums().length];
        for (int i = 0; i < rows.length; i++) {
            height += counts[i] * posteriors.get(i).logEvidence();
            logLoss += Math.log(posteriors.get(i).effectiveDraws() / effectiveDraws[rows[i]]) / rows.length;
            errorSums = Vectors.plus(errorSums, counts[i], posteriors.get(i).errorSums());
        }
        if (!Double.isFinite(height)) {
            return new AcceleratedEm.Step(Double.NEGATIVE_INFINITY, packing.packed(population), false);
        }
        NormalPopulation moved = regressed(population, rows, counts, posteriors);
        var next = new NormalPopulation(
                new Gaussian(
                        moved.normal().mean(),
                        covariance(population.normal(), scatter(moved, rows, counts, posteriors), Vectors.sum(counts))),
                moved.effects(),
                sizes == null ? population.error() : sizes.unpacked(sizes.next(population.error(), errorSums)));
        return new AcceleratedEm.Step(height, packing.packed(next), logLoss > Math.log(TRUSTED_SHARE));
    }

    /** Generalised least squares for the mean and the slopes. */
    private NormalPopulation regressed(
            NormalPopulation population, int[] rows, double[] counts, List<Expectation> posteriors) {
        int dimension = population.dimension();
        List<CovariateEffect> effects = population.effects();
        var regression = new Regression(dimension, effects);
        double[][] precision = population.normal().precision();
        for (int i = 0; i < rows.length; i++) {
            regression.add(
                    cohort().subject(rows[i]).course(),
                    counts[i],
                    precision,
                    Matrices.times(precision, posteriors.get(i).moments().mean()));
        }
        regression.shrink(settings.shrinkage(), own.precision());
        double[] solution = regression.solution();
        return new NormalPopulation(
                population.normal().at(Arrays.copyOf(solution, dimension)),
                IntStream.range(0, effects.size())
                        .mapToObj(e -> effects.get(e).withSlope(solution[dimension + e]))
                        .toList(),
                population.error());
    }

    /** The sum of the posteriors' squares about a population's means. */
    double[][] scatter(NormalPopulation about, int[] rows, double[] counts, List<Expectation> posteriors) {
        double[][] scatter = new double[about.dimension()][about.dimension()];
        for (int i = 0; i < rows.length; i++) {
            Gaussian.Moments moments = posteriors.get(i).moments();
            scatter = Matrices.plus(scatter, counts[i], moments.covariance());
            Matrices.addOuter(
                    counts[i],
                    Vectors.plus(
                            moments.mean(),
                            -1,
                            about.given(cohort().subject(rows[i]).course()).mean()),
                    scatter);
        }
        return scatter;
    }

    /** The covariance that follows that of {@code before}, from the scatter of so many patients. */
    double[][] covariance(Gaussian before, double[][] squares, double count) {
        double[][] scatter = Matrices.scaled(1, squares);
        double[][] precision = before.precision();
        for (int j = 0; j < scatter.length; j++) {
            scatter[j][j] += uncorrelatedPatients() / precision[j][j];
        }
        double patients = count + uncorrelatedPatients();
        if (!settings.diagonal()) {
            return Matrices.sandwich(
                    own.root(),
                    Matrices.mapEigenvalues(
                            Matrices.sandwich(own.inverseRoot(), scatter), sum -> variance(sum, patients)));
        }
        double[][] ownPrecision = own.precision();
        double[][] covariance = new double[scatter.length][scatter.length];
        for (int j = 0; j < scatter.length; j++) {
            covariance[j][j] = variance(scatter[j][j] * ownPrecision[j][j], patients) / ownPrecision[j][j];
        }
        return covariance;
    }

    /** Where the own prior's variance is 1, the best v solves shrinkage v^2 + (patients - shrinkage) v = the sum of squares. */
    private double variance(double squares, double patients) {
        double linear = patients - shrinkage;
        double sum = Math.max(squares, SMALLEST_VARIANCE * patients);
        return 2 * sum / (linear + Math.sqrt(linear * linear + 4 * shrinkage * sum));
    }

    /** The pseudo-patients whose parameters are uncorrelated, and vary as much as each does once the others are known. */
    private double uncorrelatedPatients() {
        return settings.diagonal() ? 0 : settings.shrinkage() * 2 * own.mean().length;
    }

    double penalty(NormalPopulation population) {
        Gaussian normal = population.normal();
        double[][] precision = normal.precision();
        double entanglement = IntStream.range(0, precision.length)
                .mapToDouble(j -> Math.log(normal.root()[j][j] * Math.sqrt(precision[j][j])))
                .sum();
        return shrinkage * spreadDivergence(normal)
                + settings.shrinkage() * meanDivergence(population)
                + uncorrelatedPatients() * entanglement;
    }

    /** The part of KL(fit, own prior) that comes from the covariance. */
    private double spreadDivergence(Gaussian normal) {
        double[][] relative = Matrices.sandwich(own.inverseRoot(), normal.covariance());
        return normal.logPeak()
                - own.logPeak()
                + 0.5
                        * IntStream.range(0, relative.length)
                                .mapToDouble(j -> relative[j][j] - 1)
                                .sum();
    }

    /** The rest of it, for a patient whose covariates are one sd from the centre. */
    private double meanDivergence(NormalPopulation population) {
        return own.logPeak()
                - own.logDensity(population.normal().mean())
                + 0.5 * Vectors.dot(population.slopes(), population.slopes());
    }
}
