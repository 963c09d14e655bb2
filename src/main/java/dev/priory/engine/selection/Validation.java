package dev.priory.engine.selection;

import dev.priory.engine.checks.CheckSummaries;
import dev.priory.engine.checks.CheckedPatient;
import dev.priory.engine.checks.Informed;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Observable;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.posterior.ReadingBand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Predicts held-out patients' values from a few of their others, and collects one prior's {@link ValidationReport}. Thread-safe. */
public final class Validation {
    public static final int MOST_CHECKED = 100;

    private static final int MOST_POINTS = 1_000;
    private static final long USUAL_ENTRIES = 1_000_000;

    /** {@code rank} is the predictive probability of a lower reading. */
    private record Outcome(ValidationReport.Point point, double rank) {
        boolean inside(double level) {
            return Math.abs(rank - 0.5) <= level / 2;
        }
    }

    private final Map<Integer, List<Outcome>> byRow = new ConcurrentHashMap<>();
    private final Map<Integer, CheckedPatient> checked = new ConcurrentHashMap<>();
    private final Cohort cohort;
    private final ErrorLaw error;
    private final Set<Integer> rowsToCheck;

    /** {@code checkedRows} are those of the rows to come that also go into the {@link PriorChecks}. */
    public Validation(Cohort cohort, ErrorLaw error, int[] checkedRows) {
        this.cohort = cohort;
        this.error = error;
        rowsToCheck = Arrays.stream(checkedRows).boxed().collect(Collectors.toSet());
    }

    /** The patients that a study on nodes can afford to predict. */
    static int[] rows(Study study) {
        return Vectors.spread(study.cohort().size(), (int)
                Math.max(60, Math.min(500, USUAL_ENTRIES / study.nodeCount())));
    }

    /** The report of a prior on nodes, given each fold's weights. */
    public static @Nullable ValidationReport onNodes(
            Study study, List<double[]> foldWeights, double temperature, boolean checks, Workers workers) {
        int[] rows = rows(study);
        var validation = new Validation(
                study.cohort(),
                study.error(),
                checks
                        ? Arrays.stream(Vectors.spread(rows.length, MOST_CHECKED))
                                .map(i -> rows[i])
                                .toArray()
                        : new int[0]);
        study.forecasts().forRows(rows, workers, (row, forecasts) -> {
            List<Evidence> evidence =
                    study.cohort().likelihood(row, study.error()).evidence(forecasts);
            double[] logPrior = Posterior.logs(foldWeights.get(Split.foldOf(study.folds(), row)));
            validation.add(row, shown -> {
                double[] logs = Evidence.logLikelihoods(
                        shown.stream().map(evidence::get).toList(), logPrior.length);
                return new Informed(
                        evidence,
                        Posterior.of(logPrior, logs, temperature),
                        study.plan().nodes());
            });
        });
        return validation.report();
    }

    /** Predicts each of a patient's values once, in the first task that hides it. {@code given} takes the places of those shown. */
    public void add(int row, Function<List<Integer>, Informed> given) {
        List<Measurement> measurements = cohort.subject(row).measurements();
        var outcomes = new ArrayList<Outcome>();
        var done = new BitSet();
        for (HeldOutTask task : HeldOutTask.of(measurements)) {
            int[] open = Arrays.stream(task.hidden())
                    .filter(i -> !done.get(i) && measurements.get(i).censored() == null)
                    .toArray();
            if (open.length > 0) {
                Informed informed =
                        given.apply(Arrays.stream(task.shown()).boxed().toList());
                int[] nodes = informed.posterior().carriers(1e-6);
                double[] weights = Vectors.select(informed.posterior().weights(), nodes);
                var readings = new NewReadings(
                        error,
                        Arrays.stream(task.shown())
                                .mapToObj(informed.evidence()::get)
                                .toList(),
                        informed.posterior().weights());
                for (int i : open) {
                    done.set(i);
                    predict(informed.evidence().get(i), nodes, weights, readings)
                            .ifPresent(outcomes::add);
                }
            }
        }
        byRow.put(row, outcomes);
        if (rowsToCheck.contains(row)) {
            checked.put(row, CheckedPatient.of(cohort.model(), cohort.subject(row), error, given));
        }
    }

    /** Null if there was no uncensored value to predict. */
    public @Nullable ValidationReport report() {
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
                byRow.size(),
                all.size(),
                coverage(all, 0.5),
                coverage(all, 0.9),
                coverage(all, 0.95),
                fits,
                points,
                checked.isEmpty()
                        ? null
                        : CheckSummaries.of(cohort.model(), List.copyOf(new TreeMap<>(checked).values())));
    }

    private static Optional<Outcome> predict(Evidence hidden, int[] nodes, double[] weights, NewReadings readings) {
        Forecast forecast = hidden.forecast().select(nodes);
        Observable observable = forecast.observable();
        Measurement measurement = hidden.measurement();
        NewReadings.Spread next =
                readings.at(measurement.time(), forecast, Vectors.select(hidden.sdsOfNewReading(), nodes), nodes);
        boolean departs = readings.departs(observable);
        var order = new WeightedSample(departs ? next.centres() : forecast.values());
        var band = new ReadingBand(observable, next, order, weights);
        if (!band.exists()) {
            return Optional.empty();
        }
        var point = new ValidationReport.Point(
                observable.name(),
                measurement.time(),
                measurement.value(),
                departs ? band.mean() : order.summary(weights).mean(),
                band.quantile(0.05),
                band.quantile(0.95));
        return Optional.of(new Outcome(point, band.rank(measurement.value())));
    }

    private static double coverage(List<Outcome> outcomes, double level) {
        return outcomes.stream().filter(outcome -> outcome.inside(level)).count() / (double) outcomes.size();
    }
}
