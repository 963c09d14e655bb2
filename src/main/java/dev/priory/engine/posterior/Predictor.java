package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Marginals;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Predicts from one prior. Thread-safe. It keeps what the nodes give for recent courses, so keep the object. */
public final class Predictor {
    public static final int MOST_TIMES = 1_000;

    /** Measurements times nodes, which must be in memory together. */
    private static final long MOST_LIKELIHOODS = 20_000_000;

    private final Model model;
    private final double temperature;
    private final double errorScale;
    private final List<Warning> caveats;
    private final double[][] nodes;
    private final int patients;
    private final double[] weights;
    private final double[] logWeights;
    private final float @Nullable [][] bootstrap;
    private final Marginals marginals;
    private final ForecastCache outputs;

    public Predictor(Model model, DiscretePrior prior) {
        this.model = model;
        temperature = prior.temperature();
        errorScale = prior.errorScale();
        patients = prior.patients();
        float[][] samples = prior.bootstrap();
        int[] live = IntStream.range(0, prior.weights().length)
                .filter(k -> prior.weights()[k] > 0
                        || (samples != null && Arrays.stream(samples).anyMatch(sample -> sample[k] > 0)))
                .toArray();
        nodes = Vectors.select(prior.nodes(), live);
        weights = Vectors.select(prior.weights(), live);
        logWeights = Posterior.logs(weights);
        bootstrap = samples == null
                ? null
                : Arrays.stream(samples).map(sample -> select(sample, live)).toArray(float[][]::new);
        caveats = prior.caveats();
        marginals = new Marginals(model.space(), nodes);
        outputs = new ForecastCache(model, nodes);
    }

    public List<Warning> caveats() {
        return caveats;
    }

    public Model model() {
        return model;
    }

    public ForecastCache outputs() {
        return outputs;
    }

    public double errorScale() {
        return errorScale;
    }

    public double temperature() {
        return temperature;
    }

    public double[][] nodes() {
        return nodes;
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
        PatientPosterior seen = see(subject, treatments.values(), workers);
        Subject patient = seen.patient();
        Posterior posterior = seen.posterior();
        SuccessRates rates = seen.rates();
        var warnings = new ArrayList<>(seen.warnings());
        var results = new LinkedHashMap<String, Prediction.SuccessRate>();
        Function<Treatment, double[]> verdicts = outputs.verdicts(patient.course(), workers);
        treatments.forEach((name, treatment) -> {
            rates.of(name, verdicts.apply(treatment), warnings).ifPresent(rate -> results.put(name, rate));
            warnings.addAll(PatientWarnings.timing(name, treatment, patient));
        });
        Map<String, Prediction.Trajectory> trajectories = Trajectories.of(
                model, nodes, outputs, errorScale, patient.course(), posterior, observables, times, warnings, workers);
        warnings.addAll(caveats);
        return new Prediction(
                seen.logEvidence(),
                posterior.effectiveSampleSize(),
                marginals.summaries(posterior.weights()),
                results,
                trajectories,
                List.copyOf(warnings));
    }

    /** What a patient's measurements make of the prior. The treatments say which covariates matter. */
    public PatientPosterior see(Subject subject, Collection<Treatment> treatments, Workers workers) {
        check(subject);
        Subject patient = Cohort.canonical(subject);
        List<Forecast> forecasts =
                outputs
                        .at(
                                patient.course(),
                                patient.measurements().stream().map(Site::of).toList(),
                                workers)
                        .stream()
                        .map(column -> column.forecast)
                        .toList();
        List<Evidence> evidence = Evidence.of(patient.measurements(), forecasts, errorScale);
        double[] logLikelihoods = Evidence.logLikelihoods(evidence, nodes.length);
        double[] joint = logWeights.clone();
        Arrays.setAll(joint, k -> joint[k] + logLikelihoods[k]);
        double logEvidence = Vectors.softmax(joint);
        var untempered = new Posterior(joint);
        if (!untempered.exists()) {
            throw new InvalidInputException(
                    "patient", "for patient '" + patient.id() + "', " + Evidence.whyImpossible(evidence));
        }
        Posterior posterior = temperature == 1 ? untempered : Posterior.of(logWeights, logLikelihoods, temperature);

        var warnings = new ArrayList<Warning>();
        Stream.of(
                        PatientWarnings.misfit(evidence, untempered, temperature),
                        PatientWarnings.beforeSteadyState(patient),
                        PatientWarnings.fewNodes(posterior),
                        marginals.massOnBounds(posterior.weights(), "posterior"),
                        PatientWarnings.failures(evidence, weights),
                        PatientWarnings.defaults(model.defaulted(patient.course(), treatments)))
                .flatMap(Optional::stream)
                .forEach(warnings::add);
        var rates = new SuccessRates(weights, patients, bootstrap, logLikelihoods, temperature, posterior);
        return new PatientPosterior(patient, evidence.isEmpty() ? 0 : logEvidence, posterior, rates, warnings);
    }

    /**
     * The posterior weight of one parameter between each two neighbouring {@code edges}, which rise. The last bin holds its
     * upper edge. For a patient without measurements, this is the prior's.
     */
    public double[] histogram(Subject subject, int parameter, double[] edges, Workers workers) {
        double[] posterior = see(subject, List.of(), workers).posterior().weights();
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
        if ((long) subject.measurements().size() * nodes.length > MOST_LIKELIHOODS) {
            throw new InvalidInputException(
                    "patient.measurements",
                    "a prior with " + nodes.length + " nodes takes at most " + MOST_LIKELIHOODS / nodes.length
                            + " measurements");
        }
    }

    private static float[] select(float[] values, int[] places) {
        float[] selected = new float[places.length];
        for (int i = 0; i < places.length; i++) {
            selected[i] = values[places[i]];
        }
        return selected;
    }
}
