package dev.priory.engine.posterior;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.weights.RowOperations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Samples one patient's posterior under a smooth prior, by incremental mixture importance sampling (Raftery and Bao 2010,
 * Biometrics 66).
 *
 * <p>It starts with draws from the prior. If too few of them carry the posterior, it climbs to the posterior's modes and
 * draws from normals there. Each further round adds normals where the weights are still largest. All draws count as
 * coming from the mixture of all these sources, so a poor source wastes time and does not bias the result. A mode that no
 * first draw and no climb comes near is missed. Use one object for one run.
 */
public final class ImportanceSampler {
    /** Each normal is drawn from with these variances, in these shares. The wide one guards against heavy tails. */
    private static final double[] WIDENINGS = {1.2, 4};

    private static final double[] WIDENING_SHARES = {0.8, 0.2};

    /** The normals that a round places on heavy draws. They are half as long as the prior, so as to follow a bent ridge. */
    private static final int PATCHES = 6;

    private static final double PATCH_TIGHTENING = 4;

    /**
     * How hard to try.
     *
     * @param effective the effective sample size that is enough
     * @param climbs how many starts to climb from, at most
     * @param budget no round begins after so many draws
     */
    public record Effort(double effective, int climbs, int budget) {
        /** How many Sobol points are worth so many random ones. Their error on a region's share falls as n^-(1/2 + 1/2d). */
        public static double worth(double randomDraws, int dimension) {
            return Math.pow(randomDraws, dimension / (dimension + 1.0));
        }
    }

    private record Source(Gaussian normal, int count) {}

    private final Model model;
    private final Course course;
    private final PatientLikelihood likelihood;
    private final ScoreMixture prior;
    private final SplittableRandom random;
    private final Workers workers;
    private final List<Source> sources = new ArrayList<>();
    private int fromPrior;

    public ImportanceSampler(
            Model model,
            Course course,
            PatientLikelihood likelihood,
            ScoreMixture prior,
            SplittableRandom random,
            Workers workers) {
        this.model = model;
        this.course = course;
        this.likelihood = likelihood;
        this.prior = prior;
        this.random = random;
        this.workers = workers;
    }

    /** Starts with {@code first} draws from the prior. {@code hints} are points that may lie near a mode. */
    public Draws sample(int first, List<double[]> hints, Effort effort) {
        double[][] points = prior.draw(first, random);
        return sample(points, simulate(points), hints, effort);
    }

    /** The same from draws, by point, that were simulated already. */
    public Draws sample(double[][] points, List<Forecast> forecasts, List<double[]> hints, Effort effort) {
        Draws draws = fromPrior(points, forecasts);
        // A lag or a limit can rule out most of a prior.
        return !draws.posterior().exists() && points.length < SmoothPrior.SAMPLES
                ? sample(SmoothPrior.SAMPLES, hints, effort)
                : refine(draws, hints, effort);
    }

    private Draws fromPrior(double[][] points, List<Forecast> forecasts) {
        fromPrior = points.length;
        double[][] columns = Matrices.transposed(points, prior.dimension());
        double[] logPriors = prior.logDensities(columns);
        double[] logVolumes =
                Arrays.stream(logPriors).map(log -> -log - Math.log(fromPrior)).toArray();
        return new Draws(
                columns, logVolumes, logPriors, likelihood.logLikelihoods(forecasts, points.length), forecasts);
    }

    /** The first draws, followed by as many more as it takes. */
    private Draws refine(Draws first, List<double[]> hints, Effort effort) {
        Draws draws = first;
        Posterior posterior = draws.posterior();
        var surface = new Lazy<>(() -> new PosteriorSurface(model, course, likelihood, prior, workers));
        List<double[]> starts = new ArrayList<>(hints);
        Optional<double[]> ifTrue = modeIfTrue(draws, posterior);
        ifTrue.ifPresent(starts::add);
        while (posterior.exists()
                && (posterior.effectiveSampleSize() < effort.effective() || (ifTrue.isPresent() && sources.isEmpty()))
                && draws.count() < effort.budget()) {
            double missing = effort.effective() - posterior.effectiveSampleSize();
            int batch = (int) Math.max(
                    1.5 * Math.max(missing, ifTrue.isPresent() && sources.isEmpty() ? effort.effective() / 2 : 0),
                    Math.max(32, (draws.count() - fromPrior) / 3.0));
            var added = new ArrayList<Source>();
            Optional<Gaussian> overall = overall(draws, posterior);
            overall.ifPresent(normal -> add(normal, batch / 2.0, added));
            double rest = overall.isPresent() ? batch / 2.0 : batch;
            if (sources.isEmpty()) {
                addModes(surface.get(), draws, starts, effort.climbs(), rest, added);
            } else {
                double[] squares = Arrays.stream(posterior.weights())
                        .map(weight -> weight * weight)
                        .toArray();
                for (int heavy : Vectors.systematic(squares, PATCHES, random.nextDouble())) {
                    add(
                            surface.get().normalAt(surface.get().at(draws.point(heavy)), PATCH_TIGHTENING),
                            rest / PATCHES,
                            added);
                }
            }
            draws = extended(draws, added);
            posterior = draws.posterior();
        }
        return draws;
    }

    /** Draws that take a value for wild look sound, though the patient may truly lie beyond them all. So that place is sought too. */
    private Optional<double[]> modeIfTrue(Draws draws, Posterior posterior) {
        if (!likelihood.allowsWild()
                || !posterior.exists()
                || Vectors.max(Evidence.wildChances(likelihood.evidence(draws.forecasts()), posterior.weights()))
                        < DoubtedValues.DOUBT) {
            return Optional.empty();
        }
        PatientLikelihood trusting = likelihood.trustingAll();
        double[] start = draws.rescored(trusting).peak();
        return Optional.of(new PosteriorSurface(model, course, trusting, prior, workers)
                .mode(start)
                .point());
    }

    /** The normal with the posterior's own moments, once enough draws carry them. */
    private Optional<Gaussian> overall(Draws draws, Posterior posterior) {
        if (posterior.effectiveSampleSize() < 10 * prior.dimension()) {
            return Optional.empty();
        }
        Gaussian.Moments moments = Gaussian.Moments.of(draws.columns(), posterior.weights());
        return Optional.of(new Gaussian(
                moments.mean(), Matrices.mapEigenvalues(moments.covariance(), variance -> Math.max(variance, 1e-12))));
    }

    /** Climbs from the hints and the likeliest draws, but from none that a known mode covers. */
    private void addModes(
            PosteriorSurface surface, Draws draws, List<double[]> hints, int climbs, double count, List<Source> added) {
        var modes = new ArrayList<Gaussian>();
        var logMasses = new ArrayList<Double>();
        int[] ascending = Vectors.order(draws.logLikelihoods());
        int climbed = 0;
        for (int rank = -hints.size(); rank < ascending.length && climbed < climbs; rank++) {
            double[] start = rank < 0 ? hints.get(-1 - rank) : draws.point(ascending[ascending.length - 1 - rank]);
            if (!covers(modes, start, 9 + 2 * start.length)) {
                climbed++;
                PosteriorSurface.Place top = surface.mode(start);
                if (surface.height(top) > Double.NEGATIVE_INFINITY && !covers(modes, top.point(), 1)) {
                    Gaussian mode = surface.normalAt(top, 1);
                    modes.add(mode);
                    logMasses.add(surface.height(top) - mode.logPeak());
                }
            }
        }
        // By the root of each mass, since a small mode's is the least certain.
        double[] shares = logMasses.stream().mapToDouble(log -> log / 2).toArray();
        Vectors.softmax(shares);
        for (int m = 0; m < shares.length; m++) {
            add(modes.get(m), count * shares[m], added);
        }
        if (added.isEmpty()) {
            add(
                    new Gaussian(draws.point(ascending[ascending.length - 1]), Matrices.identity(prior.dimension())),
                    count,
                    added);
        }
    }

    private static boolean covers(List<Gaussian> modes, double[] point, double squaredDistance) {
        return modes.stream().anyMatch(mode -> 2 * (mode.logPeak() - mode.logDensity(point)) < squaredDistance);
    }

    private static void add(Gaussian normal, double count, List<Source> added) {
        for (int w = 0; w < WIDENINGS.length; w++) {
            int own = (int) Math.round(count * WIDENING_SHARES[w]);
            if (own > 0) {
                added.add(new Source(normal.widened(WIDENINGS[w]), own));
            }
        }
    }

    /** A point's volume is 1 over the density of draws around it, from all sources together. */
    private Draws extended(Draws old, List<Source> added) {
        double[][] points = added.stream()
                .flatMap(source -> Arrays.stream(UnitCube.normals(prior.dimension(), source.count(), random))
                        .map(source.normal()::colour))
                .toArray(double[][]::new);
        double[][] fresh = Matrices.transposed(points, prior.dimension());
        double[] logPriors = prior.logDensities(fresh);
        sources.addAll(added);
        double[] logDensities = Vectors.joined(
                withSources(Vectors.scaled(-1, old.logVolumes()), old.columns(), added),
                withSources(
                        Arrays.stream(logPriors)
                                .map(log -> log + Math.log(fromPrior))
                                .toArray(),
                        fresh,
                        sources));
        List<Forecast> forecasts = simulate(points);
        return new Draws(
                IntStream.range(0, fresh.length)
                        .mapToObj(j -> Vectors.joined(old.columns()[j], fresh[j]))
                        .toArray(double[][]::new),
                Vectors.scaled(-1, logDensities),
                Vectors.joined(old.logPriors(), logPriors),
                Vectors.joined(old.logLikelihoods(), likelihood.logLikelihoods(forecasts, points.length)),
                IntStream.range(0, forecasts.size())
                        .mapToObj(i -> old.forecasts().get(i).followedBy(forecasts.get(i)))
                        .toList());
    }

    private static double[] withSources(double[] logDensities, double[][] columns, List<Source> sources) {
        double[] sum = new double[logDensities.length];
        double top = sources.stream()
                .mapToDouble(source -> source.normal().logPeak())
                .max()
                .orElseThrow();
        for (Source source : sources) {
            double[] own = new double[sum.length];
            source.normal().addLogDensities(columns, own);
            RowOperations.addScaled(source.count() * Math.exp(RowOperations.exponentiate(own) - top), own, sum);
        }
        Arrays.setAll(sum, i -> Vectors.logSum(logDensities[i], top + Math.log(sum[i])));
        return sum;
    }

    private List<Forecast> simulate(double[][] points) {
        return model.forecast(
                course,
                likelihood.sites(),
                Arrays.stream(points).map(model.space()::fromScores).toArray(double[][]::new),
                workers);
    }
}
