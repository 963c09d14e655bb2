package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Observable;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.posterior.Posterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Predicts held-out patients' values from a few of their others, with the weights of the fold that never saw them. That
 * chooses each prior's temperature, and then gives its {@link ValidationReport}.
 */
public final class Validation {
    private static final double[] TEMPERATURES = {1, 1.5, 2, 3, 4, 6, 8, 12, 16, 32, 64};

    /** The temperature stays 1 unless another is better by this many standard errors, and by this much per value. */
    private static final double CLEARLY = 2;

    private static final double LEAST_GAIN = 0.05;

    /**
     * The lowest temperature this near the best, per value, is taken. The score is flat around its top, and folds have fewer
     * nodes than the whole prior, so their best lies too high.
     */
    private static final double AS_GOOD = 0.015;

    private static final int SHOW_EVERY = 3;
    private static final int MOST_HIDDEN = 100;
    private static final int MOST_POINTS = 1_000;
    private static final long USUAL_ENTRIES = 1_000_000;

    /** The measurements that are shown and those that are predicted, by their places. */
    private record Task(int[] shown, int[] hidden) {}

    /** {@code rank} is the predictive probability of a lower reading. */
    private record Outcome(ValidationReport.Point point, double rank) {
        boolean inside(double level) {
            return Math.abs(rank - 0.5) <= level / 2;
        }
    }

    private final Study study;
    private final int[] rows;

    public Validation(Study study) {
        this.study = study;
        rows = Vectors.spread(study.cohort().size(), (int)
                Math.max(60, Math.min(500, USUAL_ENTRIES / study.nodeCount())));
    }

    public double temperature(List<double[]> foldWeights, Workers workers) {
        var predicted = new AtomicInteger();
        double[][] scores = new double[TEMPERATURES.length][rows.length];
        study.forecasts().forRows(rows, workers, (row, forecasts) -> {
            List<Evidence> evidence =
                    study.cohort().likelihood(row, study.error()).evidence(forecasts);
            double[] prior = foldWeights.get(foldOf(row));
            int[] live = Vectors.positive(prior);
            double[] logPrior = Posterior.logs(Vectors.select(prior, live));
            List<Task> tasks = tasks(evidence);
            if (tasks.get(0).shown().length == 0) {
                return;
            }
            double[][] logs = evidence.stream()
                    .map(one -> Vectors.select(Evidence.logLikelihoods(List.of(one), prior.length), live))
                    .toArray(double[][]::new);
            double[][] shares = Arrays.stream(logs).map(double[]::clone).toArray(double[][]::new);
            Arrays.stream(shares).forEach(Vectors::softmax);
            for (Task task : tasks) {
                predicted.addAndGet(task.hidden().length);
                double[] shown = new double[live.length];
                Arrays.stream(task.shown()).forEach(i -> Arrays.setAll(shown, k -> shown[k] + logs[i][k]));
                for (int t = 0; t < TEMPERATURES.length; t++) {
                    double[] posterior =
                            Posterior.of(logPrior, shown, TEMPERATURES[t]).weights();
                    for (int i : task.hidden()) {
                        // The predictive density, up to a factor that is the same at all temperatures.
                        scores[t][Arrays.binarySearch(rows, row)] +=
                                Math.log(Math.max(Vectors.dot(posterior, shares[i]), 1e-260));
                    }
                }
            }
        });
        int best = IntStream.range(0, scores.length)
                .boxed()
                .max(Comparator.comparingDouble(t -> Vectors.sum(scores[t])))
                .orElseThrow();
        boolean slight = Vectors.sum(scores[best]) - Vectors.sum(scores[0]) <= LEAST_GAIN * predicted.get();
        if (slight || new Scores(scores[0]).isWithin(CLEARLY, new Scores(scores[best]))) {
            return 1;
        }
        double enough = Vectors.sum(scores[best]) - AS_GOOD * predicted.get();
        return TEMPERATURES[
                IntStream.rangeClosed(0, best)
                        .filter(t -> Vectors.sum(scores[t]) >= enough)
                        .findFirst()
                        .orElseThrow()];
    }

    /** Null if there is no uncensored value to predict. */
    public @Nullable ValidationReport report(List<double[]> foldWeights, double temperature, Workers workers) {
        var byRow = new ConcurrentHashMap<Integer, List<Outcome>>();
        study.forecasts().forRows(rows, workers, (row, forecasts) -> {
            List<Evidence> evidence =
                    study.cohort().likelihood(row, study.error()).evidence(forecasts);
            byRow.put(row, outcomes(evidence, foldWeights.get(foldOf(row)), temperature));
        });
        List<Outcome> all =
                new TreeMap<>(byRow).values().stream().flatMap(List::stream).toList();
        if (all.isEmpty()) {
            return null;
        }
        var fits = new TreeMap<String, ValidationReport.Fit>();
        all.stream()
                .collect(Collectors.groupingBy(outcome -> outcome.point().observable()))
                .forEach((name, outcomes) -> {
                    double[] errors = outcomes.stream()
                            .mapToDouble(outcome -> outcome.point().predicted()
                                    - outcome.point().observed())
                            .toArray();
                    fits.put(
                            name,
                            new ValidationReport.Fit(
                                    errors.length,
                                    Vectors.sum(errors) / errors.length,
                                    Math.sqrt(Vectors.dot(errors, errors) / errors.length),
                                    coverage(outcomes, 0.9)));
                });
        List<ValidationReport.Point> points = Arrays.stream(Vectors.spread(all.size(), MOST_POINTS))
                .mapToObj(i -> all.get(i).point())
                // In this order, the values of one patient cannot be told apart from those of the others.
                .sorted(Comparator.comparing(ValidationReport.Point::observable)
                        .thenComparingDouble(ValidationReport.Point::observed))
                .toList();
        return new ValidationReport(
                rows.length, all.size(), coverage(all, 0.5), coverage(all, 0.9), coverage(all, 0.95), fits, points);
    }

    /** Each value is predicted once, in the first task that hides it. */
    private List<Outcome> outcomes(List<Evidence> evidence, double[] prior, double temperature) {
        int[] live = Vectors.positive(prior);
        double[] logPrior = Posterior.logs(Vectors.select(prior, live));
        var outcomes = new ArrayList<Outcome>();
        var done = new BitSet();
        for (Task task : tasks(evidence)) {
            double[] shown = Evidence.logLikelihoods(
                    Arrays.stream(task.shown()).mapToObj(evidence::get).toList(), prior.length);
            var posterior = Posterior.of(logPrior, Vectors.select(shown, live), temperature);
            int[] carriers = posterior.carriers(1e-6);
            int[] nodes = Arrays.stream(carriers).map(i -> live[i]).toArray();
            double[] weights = Vectors.select(posterior.weights(), carriers);
            for (int i : task.hidden()) {
                if (!done.get(i) && evidence.get(i).measurement().censored() == null) {
                    done.set(i);
                    predict(evidence.get(i), nodes, weights).ifPresent(outcomes::add);
                }
            }
        }
        return outcomes;
    }

    private Optional<Outcome> predict(Evidence hidden, int[] nodes, double[] weights) {
        Forecast forecast = hidden.forecast();
        Observable observable = forecast.observable();
        Measurement measurement = hidden.measurement();
        var spread = new WeightedSample(Vectors.select(forecast.values(), nodes));
        WeightedSample.Readings readings = spread.readings(
                weights, Vectors.select(forecast.centres(), nodes), Vectors.select(hidden.sdsOfNewReading(), nodes));
        if (readings.isEmpty()) {
            return Optional.empty();
        }
        var point = new ValidationReport.Point(
                observable.name(),
                measurement.time(),
                measurement.value(),
                spread.summary(weights).mean(),
                observable.fromErrorScale(readings.quantile(0.05)),
                observable.fromErrorScale(readings.quantile(0.95)));
        return Optional.of(new Outcome(point, readings.cdf(observable.toErrorScale(measurement.value()))));
    }

    private static double coverage(List<Outcome> outcomes, double level) {
        return outcomes.stream().filter(outcome -> outcome.inside(level)).count() / (double) outcomes.size();
    }

    private int foldOf(int row) {
        return study.folds().stream()
                .filter(split -> split.holdsOut(row))
                .findFirst()
                .orElseThrow()
                .fold();
    }

    /** Values of one sampling time stay together, unless there is only one time. */
    private static List<Task> tasks(List<Evidence> evidence) {
        double[] times = evidence.stream()
                .mapToDouble(one -> one.measurement().time())
                .distinct()
                .sorted()
                .toArray();
        int[] visit = IntStream.range(0, evidence.size())
                .map(i -> times.length == 1
                        ? i
                        : Arrays.binarySearch(
                                times, evidence.get(i).measurement().time()))
                .toArray();
        if (evidence.size() == 1) {
            return List.of(new Task(new int[0], new int[] {0}));
        }
        return IntStream.range(0, Math.min(SHOW_EVERY, times.length == 1 ? visit.length : times.length))
                .mapToObj(offset -> {
                    int[] others = IntStream.range(0, visit.length)
                            .filter(i -> visit[i] % SHOW_EVERY != offset)
                            .toArray();
                    int[] hidden = Arrays.stream(Vectors.spread(others.length, MOST_HIDDEN))
                            .map(i -> others[i])
                            .toArray();
                    return new Task(
                            IntStream.range(0, visit.length)
                                    .filter(i -> visit[i] % SHOW_EVERY == offset)
                                    .toArray(),
                            hidden);
                })
                .toList();
    }
}
