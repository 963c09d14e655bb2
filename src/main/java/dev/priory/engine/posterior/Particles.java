package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.Trials;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One patient's posterior, as weights on points. Rates, bands and advice read nothing else. */
public final class Particles {
    private final Subject patient;
    private final PriorPoints points;
    private final Posterior posterior;
    private final Posterior withFailed;
    private final Supplier<SuccessRates> rates;
    private final boolean areDraws;

    /** Whether the nodes are patients' posterior samples, so that neighbours are alike and a sample of them loses little. */
    private final boolean arePooled;

    private final double logEvidence;
    private final List<Warning> warnings;
    private final ErrorLaw error;
    private final List<Evidence> evidence;
    private final DoubtedValues doubted;

    /**
     * Throws {@link InvalidInputException} for a patient who is impossible at every point.
     *
     * @param doubts what the source of the points has to say about the posterior on them
     */
    Particles(
            Subject patient,
            PopulationPrior prior,
            PriorPoints points,
            List<Evidence> evidence,
            double[] logLikelihoods,
            Function<Posterior, List<Warning>> doubts) {
        this.patient = patient;
        this.points = points;
        this.evidence = evidence;
        error = prior.error();

        double[] joint = new double[logLikelihoods.length];
        Arrays.setAll(joint, k -> points.logWeights[k] + logLikelihoods[k]);
        double logSum = Vectors.softmax(joint);
        logEvidence = evidence.isEmpty() ? 0 : logSum;
        var untempered = new Posterior(joint);
        if (!untempered.exists()) {
            throw InvalidInputException.ofPatient("patient", patient.id(), Evidence.whyImpossible(evidence));
        }
        double temperature = prior.temperature();
        posterior = temperature == 1 ? untempered : Posterior.of(points.logWeights, logLikelihoods, temperature);
        List<Forecast> forecasts = evidence.stream().map(Evidence::forecast).toList();
        double[] kept = FailedRuns.keepingWeight(points.logWeights, logLikelihoods, forecasts, temperature);
        withFailed =
                Arrays.equals(kept, logLikelihoods) ? posterior : Posterior.of(points.logWeights, kept, temperature);
        rates = new Lazy<>(
                () -> new SuccessRates(points.weights, prior, points.refits.apply(withFailed), kept, withFailed));
        areDraws = prior instanceof SmoothPrior;
        arePooled =
                prior instanceof DiscretePrior discrete && !discrete.pooled().isEmpty();
        doubted = new DoubtedValues(patient.measurements(), Evidence.wildChances(evidence, posterior.weights()));
        warnings = Stream.of(
                        doubted.warnings().stream(),
                        PatientWarnings.misfit(evidence, untempered, temperature).stream(),
                        PatientWarnings.beforeSteadyState(patient).stream(),
                        doubts.apply(posterior).stream(),
                        points.marginals.massOnBounds(posterior.weights(), "posterior").stream(),
                        PatientWarnings.failures(forecasts, points.weights).stream())
                .flatMap(Function.identity())
                .toList();
    }

    /** With everything in the order of time. */
    public Subject patient() {
        return patient;
    }

    public double[][] nodes() {
        return points.nodes;
    }

    /** The weights on the nodes, by which chances and bands go. Nodes that {@linkplain FailedRuns failed} have theirs too. */
    public Posterior posterior() {
        return withFailed;
    }

    /** Of the nodes that could be held against the measurements. */
    public double effectiveSampleSize() {
        return posterior.effectiveSampleSize();
    }

    public SuccessRates rates() {
        return rates.get();
    }

    /** The log-likelihood of the patient's measurements under the prior. */
    public double logEvidence() {
        return logEvidence;
    }

    /** The reasons to doubt this posterior. The prior's own caveats are not among them. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** What a treatment gives at each node. The function is for one thread. */
    public Function<Treatment, Trials.Results> trials(Workers workers) {
        Course course = patient.course();
        return arePooled && !ForecastCache.isShared(course)
                ? StandIns.of(points.weights, rates().carriers(StandIns.NEGLIGIBLE))
                        .trials(points.model, course, points.nodes, workers)
                : points.outputs.trials(course, workers);
    }

    /** A treatment's chance with its exposures, as from {@link SuccessRates#of}. */
    public Optional<Prediction.SuccessRate> chance(String name, Trials.Results results, List<Warning> doubts) {
        return rates().of(name, results.verdicts(), doubts)
                .map(rate -> rate.with(ConditionExposure.of(name, results.measures(), withFailed.weights(), doubts)));
    }

    public NewReadings newReadings() {
        return new NewReadings(error, evidence, posterior.weights());
    }

    /** Whether the points stand for a density, and are not a prior's own nodes. */
    boolean areDraws() {
        return areDraws;
    }

    boolean doubtsAValue() {
        return !doubted.all().isEmpty();
    }

    Set<Measurement> latestInDoubt() {
        return doubted.latest();
    }

    @Nullable
    List<Prediction.ValueCheck> valueChecks() {
        return evidence.stream()
                        .anyMatch(one -> error.of(one.forecast().observable()).wild() != null)
                ? doubted.checks()
                : null;
    }

    /** Those of the nodes that could be held against the measurements. */
    double[] weightsOfParameters() {
        return posterior.weights();
    }

    Map<String, Summary> parameters() {
        return points.marginals.summaries(posterior.weights());
    }

    ForecastCache outputs() {
        return points.outputs;
    }
}
