package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One patient's posterior, as weights on points. Rates, bands and advice read nothing else. */
public final class Particles {
    private final Subject patient;
    private final PriorPoints points;
    private final Posterior posterior;
    private final SuccessRates rates;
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
        rates = new SuccessRates(points.weights, prior, points.refits, logLikelihoods, posterior);
        doubted = new DoubtedValues(patient.measurements(), Evidence.wildChances(evidence, posterior.weights()));
        warnings = Stream.of(
                        doubted.warnings().stream(),
                        PatientWarnings.misfit(evidence, untempered, temperature).stream(),
                        PatientWarnings.beforeSteadyState(patient).stream(),
                        doubts.apply(posterior).stream(),
                        points.marginals.massOnBounds(posterior.weights(), "posterior").stream(),
                        PatientWarnings.failures(evidence, points.weights).stream())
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

    /** The weights on the nodes. */
    public Posterior posterior() {
        return posterior;
    }

    public SuccessRates rates() {
        return rates;
    }

    /** The log-likelihood of the patient's measurements under the prior. */
    public double logEvidence() {
        return logEvidence;
    }

    /** The reasons to doubt this posterior. The prior's own caveats are not among them. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** Whether a treatment succeeds at each node: 1, 0, or NaN where that is unknown. The function is for one thread. */
    public Function<Treatment, double[]> verdicts(Workers workers) {
        return points.outputs.verdicts(patient.course(), workers);
    }

    public NewReadings newReadings() {
        return new NewReadings(error, evidence, posterior.weights());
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

    Map<String, Summary> parameters() {
        return points.marginals.summaries(posterior.weights());
    }

    ForecastCache outputs() {
        return points.outputs;
    }
}
