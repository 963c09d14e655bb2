package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.Trials;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Predicts from one prior. Thread-safe. It keeps what the nodes give for recent courses, so keep the object. */
public final class Predictor {
    public static final int MOST_TIMES = 1_000;

    /** Measurements times nodes, which must be in memory together. */
    private static final long MOST_LIKELIHOODS = 20_000_000;

    private final Model model;
    private final PopulationPrior prior;
    private final ParticleSource source;

    public Predictor(Model model, PopulationPrior prior) {
        this.model = model;
        this.prior = prior;
        source = prior instanceof SmoothPrior smooth
                ? new SampledDensity(model, smooth)
                : new ReweightedNodes(model, prior.points(model.space()));
    }

    public Model model() {
        return model;
    }

    public PopulationPrior prior() {
        return prior;
    }

    /**
     * Throws {@link InvalidInputException} for bad times, and for a patient who is impossible at every node.
     *
     * @param subject has passed {@link Model#check}
     * @param treatments by name; verdicts are kept by the identity of these objects
     * @param times for trajectories; none if empty
     */
    public Prediction predict(Subject subject, Map<String, Treatment> treatments, List<Double> times, Workers workers) {
        return predict(subject, treatments, List.copyOf(model.observables().keySet()), times, workers);
    }

    /** The same, with the trajectories of only these of the model's observables. */
    public Prediction predict(
            Subject subject,
            Map<String, Treatment> treatments,
            List<String> observables,
            List<Double> times,
            Workers workers) {
        check(times);
        return summarise(posterior(subject, workers), treatments, observables, times, workers);
    }

    /** The same for a {@link #posterior} that the caller has more uses for. */
    public Prediction predict(
            Particles particles, Map<String, Treatment> treatments, List<Double> times, Workers workers) {
        check(times);
        return summarise(particles, treatments, List.copyOf(model.observables().keySet()), times, workers);
    }

    private Prediction summarise(
            Particles particles,
            Map<String, Treatment> treatments,
            List<String> observables,
            List<Double> times,
            Workers workers) {
        List<Warning> warnings = warnings(particles, treatments.values());
        var results = new LinkedHashMap<String, Prediction.SuccessRate>();
        Function<Treatment, Trials.Results> trials = particles.trials(workers);
        treatments.forEach((name, treatment) -> {
            particles.chance(name, trials.apply(treatment), warnings).ifPresent(rate -> results.put(name, rate));
            warnings.addAll(PatientWarnings.timing(name, treatment, particles.patient()));
        });
        Map<String, Prediction.Trajectory> trajectories =
                Trajectories.of(model, prior.error(), particles, observables, times, warnings, workers);
        warnings.addAll(prior.caveats());
        return new Prediction(
                particles.logEvidence(),
                particles.effectiveSampleSize(),
                particles.parameters(),
                results,
                trajectories,
                particles.valueChecks(),
                List.copyOf(warnings));
    }

    /** What a patient's measurements make of the prior. Throws as {@link #predict} does. */
    public Particles posterior(Subject subject, Workers workers) {
        check(subject);
        return source.posterior(Cohort.canonical(subject), Set.of(), workers);
    }

    /** Where a patient's latest values are in doubt, the posterior if they are true. */
    public Optional<Particles> ifLatestIsTrue(Particles particles, Workers workers) {
        Set<Measurement> doubted = particles.latestInDoubt();
        return doubted.isEmpty()
                ? Optional.empty()
                : Optional.of(source.posterior(particles.patient(), doubted, workers));
    }

    /** The reasons to doubt a posterior, in a list to add to. The treatments say which covariates matter. */
    public List<Warning> warnings(Particles particles, Collection<Treatment> treatments) {
        var warnings = new ArrayList<>(particles.warnings());
        PatientWarnings.defaults(model.defaulted(particles.patient().course(), treatments))
                .ifPresent(warnings::add);
        warnings.addAll(model.doseWarnings(particles.patient().course()));
        return warnings;
    }

    /**
     * The posterior weight of one parameter between each two neighbouring {@code edges}, which rise. The last bin holds its
     * upper edge. For a patient without measurements, this is the prior's.
     */
    public double[] histogram(Subject subject, int parameter, double[] edges, Workers workers) {
        Particles particles = posterior(subject, workers);
        double[][] nodes = particles.nodes();
        double[] posterior = particles.weightsOfParameters();
        double[] bins = new double[edges.length - 1];
        for (int k = 0; k < nodes.length; k++) {
            double value = nodes[k][parameter];
            if (value >= edges[0] && value <= edges[bins.length]) {
                int found = Arrays.binarySearch(edges, value + 0.0);
                bins[Math.min(bins.length - 1, found >= 0 ? found : -found - 2)] += posterior[k];
            }
        }
        return bins;
    }

    private void check(List<Double> times) {
        if (times.size() > MOST_TIMES) {
            throw new InvalidInputException("times", "a prediction has at most " + MOST_TIMES + " times");
        }
        InvalidInputException.throwIfAny(model.checkTimes(times));
    }

    private void check(Subject subject) {
        int nodes = source.pointCount();
        if ((long) subject.measurements().size() * nodes > MOST_LIKELIHOODS) {
            throw new InvalidInputException(
                    "patient.measurements",
                    "a prior with " + nodes + " nodes takes at most " + MOST_LIKELIHOODS / nodes + " measurements");
        }
    }
}
