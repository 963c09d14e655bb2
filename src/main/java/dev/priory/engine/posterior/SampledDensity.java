package dev.priory.engine.posterior;

import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The posterior under a prior with a density. It reweights the prior's samples, and where too few of them carry the
 * posterior it samples afresh around the patient. The draws depend on the prior and the patient's data alone.
 */
final class SampledDensity implements ParticleSource {
    /** The Monte Carlo error of a middling rate that is aimed at. */
    private static final double RATE_ERROR = 0.006;

    /** The effective sample size to reach afresh. Draws from several sources are less evenly spread than the stored ones. */
    private static final double FRESH_DRAWS = 2_000;

    private static final int REFITTED_DRAWS = 1_024;
    private static final int CLIMBS = 8;
    private static final int MOST_DRAWS = 32_768;

    /** Measurements times draws, which must be in memory together. */
    private static final int MOST_FORECASTS = 10_000_000;

    /** A patient is unusual where less than this share of the prior lies in places as thinly populated as theirs. */
    private static final double RARE = 0.01;

    /** The prior's samples for one set of covariates. */
    private record Samples(
            ScoreMixture density,
            double[][] scores,
            PriorPoints points,
            double[] logDensities,
            double rareLogDensity) {}

    private final Model model;
    private final SmoothPrior prior;
    private final Supplier<Samples> typical;

    /** For patients without doses or covariates, who share their simulations. Fresh draws would cost each of them every treatment anew. */
    private final Supplier<Samples> widened;

    /** The effective sample size that reaches the aim. Picking a component counts as one more dimension. */
    private final double enough;

    SampledDensity(Model model, SmoothPrior prior) {
        this.model = model;
        this.prior = prior;
        typical = new Lazy<>(() -> samples(Course.NONE, true));
        widened = new Lazy<>(() -> widened(typical.get()));
        int dimension = model.space().dimension() + 1;
        enough = Math.min(
                SmoothPrior.SAMPLES / 2.0, ImportanceSampler.Effort.worth(Math.pow(0.5 / RATE_ERROR, 2), dimension));
    }

    @Override
    public int pointCount() {
        return SmoothPrior.SAMPLES;
    }

    @Override
    public Particles posterior(Subject patient, Set<Measurement> trusted, Workers workers) {
        Course course = patient.course();
        boolean isTypical = prior.effects().stream().allMatch(effect -> effect.standardised(course) == 0);
        Samples samples = isTypical ? typical.get() : samples(course, false);
        var likelihood = new PatientLikelihood(model, patient.measurements(), prior.error(), trusted);
        List<Forecast> forecasts = samples.points().forecasts(course, likelihood.sites(), workers);
        Particles stored = reweighted(patient, samples, likelihood.evidence(forecasts));
        if (stored.effectiveSampleSize() < enough
                && isTypical
                && model.essential(course).equals(Course.NONE)
                && forecasts.size() <= MOST_FORECASTS / (2 * SmoothPrior.SAMPLES)) {
            Samples more = widened.get();
            stored = reweighted(
                    patient, more, likelihood.evidence(more.points().forecasts(course, likelihood.sites(), workers)));
        }
        if (stored.effectiveSampleSize() >= enough && !stored.doubtsAValue()) {
            return stored;
        }
        long seed = PooledDraws.of(patient.measurements(), 0, 0).digest();
        var sampler = new ImportanceSampler(
                model, course, likelihood, samples.density(), Streams.of(seed, "posterior"), workers);
        int budget =
                Math.max(2 * SmoothPrior.SAMPLES, Math.min(MOST_DRAWS, MOST_FORECASTS / Math.max(1, forecasts.size())));
        Draws draws = sampler.sample(
                samples.scores(), forecasts, List.of(), new ImportanceSampler.Effort(FRESH_DRAWS, CLIMBS, budget));
        double[][] nodes = draws.nodes(model.space());
        double[] logWeights = Vectors.plus(draws.logPriors(), 1, draws.logVolumes());
        var points = new PriorPoints(
                model,
                nodes,
                logWeights,
                Arrays.stream(logWeights).map(Math::exp).toArray(),
                posterior -> refits(course, draws.columns(), draws.logVolumes(), posterior),
                samples.points().outputs.extendedTo(nodes));
        return new Particles(
                patient,
                prior,
                points,
                likelihood.evidence(draws.forecasts()),
                draws.logLikelihoods(),
                posterior -> warnings(patient, posterior, samples, draws.logPriors()));
    }

    private Particles reweighted(Subject patient, Samples samples, List<Evidence> evidence) {
        return new Particles(
                patient,
                prior,
                samples.points(),
                evidence,
                Evidence.logLikelihoods(evidence, samples.scores().length),
                posterior -> warnings(patient, posterior, samples, samples.logDensities()));
    }

    /** The prior's samples, and as many of the model's own prior, which lie where the first are thin. */
    private Samples widened(Samples first) {
        var own = new ScoreMixture(List.of(ScoreMixture.Part.of(model.space().scores(), 1)));
        double[][] scores = Stream.of(
                        first.scores(), own.draw(SmoothPrior.SAMPLES, Streams.of(0, "samples of the own prior")))
                .flatMap(Arrays::stream)
                .toArray(double[][]::new);
        double[][] columns = Matrices.transposed(scores, own.dimension());
        double[] logDensities = first.density().logDensities(columns);
        double[] logVolumes = own.logDensities(columns);
        Arrays.setAll(logVolumes, k -> -Vectors.logSum(logVolumes[k], logDensities[k]) - Math.log(SmoothPrior.SAMPLES));
        double[] logWeights = Vectors.plus(logDensities, 1, logVolumes);
        double[][] nodes = Arrays.stream(scores).map(model.space()::fromScores).toArray(double[][]::new);
        var refits = new Lazy<>(() -> prior.refits(Course.NONE, columns, logVolumes));
        var points = new PriorPoints(
                model,
                nodes,
                logWeights,
                Arrays.stream(logWeights).map(Math::exp).toArray(),
                posterior -> refits.get(),
                new ForecastCache(model, nodes, prior.error()));
        return new Samples(first.density(), scores, points, logDensities, first.rareLogDensity());
    }

    /** Refits cost more than all the rest. For one patient alone, a sample of their posterior serves for them. */
    private Refits refits(Course course, double[][] columns, double[] logVolumes, Posterior posterior) {
        double[] counts = Vectors.pickCounts(posterior.weights(), Vectors.order(columns[0]), REFITTED_DRAWS);
        int[] places = Vectors.positive(counts);
        return prior.refits(
                        course,
                        Arrays.stream(columns)
                                .map(column -> Vectors.select(column, places))
                                .toArray(double[][]::new),
                        Arrays.stream(places)
                                .mapToDouble(k -> logVolumes[k]
                                        + Math.log(counts[k]
                                                / REFITTED_DRAWS
                                                / posterior.weights()[k]))
                                .toArray())
                .placedAt(places, logVolumes.length);
    }

    /** {@code shared} says whether many patients will use them. */
    private Samples samples(Course course, boolean shared) {
        ScoreMixture density = prior.given(course);
        double[][] scores = prior.samples(course);
        double[][] columns = Matrices.transposed(scores, density.dimension());
        double[] logDensities = density.logDensities(columns);
        double[][] nodes = Arrays.stream(scores).map(model.space()::fromScores).toArray(double[][]::new);
        double[] weights = Vectors.filled(nodes.length, 1.0 / nodes.length);
        double[] logWeights = Posterior.logs(weights);
        double[] logVolumes = Vectors.plus(logWeights, -1, logDensities);
        var onAll = new Lazy<>(() -> prior.refits(course, columns, logVolumes));
        var points = new PriorPoints(
                model,
                nodes,
                logWeights,
                weights,
                posterior -> shared ? onAll.get() : refits(course, columns, logVolumes, posterior),
                new ForecastCache(model, nodes, prior.error()));
        return new Samples(
                density,
                scores,
                points,
                logDensities,
                logDensities[Vectors.order(logDensities)[(int) (RARE * nodes.length)]]);
    }

    private List<Warning> warnings(Subject patient, Posterior posterior, Samples samples, double[] logDensities) {
        var warnings = new ArrayList<>(PatientWarnings.covariateEffects(prior.effects(), patient.course()));
        if (Vectors.dot(posterior.weights(), logDensities) < samples.rareLogDensity()) {
            warnings.add(PatientWarnings.UNUSUAL);
        }
        if (posterior.effectiveSampleSize() < enough / 4) {
            warnings.add(PatientWarnings.unfinished(posterior));
        }
        return warnings;
    }
}
