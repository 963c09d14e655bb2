package dev.priory.engine.model;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A course laid out in time: single doses in order, and each covariate as pieces level + slope x t. */
final class Timeline {
    /**
     * One of the doses of a series, or the stretch of a constant infusion from {@code time} to its end.
     *
     * @param until nothing of this dose arrives after this time
     */
    record SingleDose(double time, int input, Dose series, double until) {}

    /** From {@code time} on, the piece constant number {@code piece} has {@code value}. */
    record Change(double time, int piece, double value) {}

    final List<SingleDose> doses = new ArrayList<>();
    final List<Change> changes = new ArrayList<>();
    final Set<String> dosedInputs;

    final List<String> inputs;
    final DoseHistory history;

    /** Without those at the end of an endless past, which come before the observations. */
    final double[] resets;

    /** Level and slope of each covariate before its first change. */
    final double[] firstPieces;

    /** The course must have passed {@link SubjectCheck}. */
    Timeline(ParsedModel model, Course course) {
        inputs = List.copyOf(model.inputs.keySet());
        history = new DoseHistory(course);
        Set<Double> steady =
                history.starts.stream().map(DoseHistory.Start::time).collect(Collectors.toSet());
        resets = history.resets.stream()
                .filter(time -> !steady.contains(time))
                .mapToDouble(time -> time)
                .toArray();
        for (Dose dose : course.doses()) {
            for (int i = 0; i < dose.count(); i++) {
                add(dose, dose.time() + i * dose.interval());
            }
        }
        // The past of a series that joined an earlier one reaches into the record.
        for (DoseHistory.Start start : history.starts) {
            for (Dose dose : start.series()) {
                for (int i = 1; i <= start.dosesSince(dose); i++) {
                    add(dose, Math.max(start.time(), dose.time() - i * dose.interval()));
                }
                if (dose.isConstantInfusion() && start.time() < dose.time()) {
                    add(dose, start.time());
                }
            }
        }
        doses.sort(Comparator.comparingDouble(SingleDose::time));
        dosedInputs = course.dosedInputs();
        firstPieces = new double[2 * model.covariates.size()];
        int piece = 0;
        for (Covariate covariate : model.covariates.values()) {
            layOut(covariate, course, piece);
            piece += 2;
        }
        changes.sort(Comparator.comparingDouble(Change::time));
    }

    private void add(Dose series, double time) {
        doses.add(new SingleDose(time, inputs.indexOf(series.input()), series, history.end(series)));
    }

    private void layOut(Covariate covariate, Course course, int piece) {
        var knots = new TreeMap<Double, Double>();
        course.covariateChanges().stream()
                .filter(change -> change.covariate().equals(covariate.name()))
                .forEach(change -> knots.put(change.time() + 0.0, change.value()));
        Double given = course.covariates().get(covariate.name());
        if (given != null && covariate.interpolated() && !knots.isEmpty() && knots.firstKey() > 0) {
            knots.put(0.0, given);
        }
        // A flag that is set on day 4 was not set before. Only what moves smoothly, or has no default, reaches back.
        Double fallback = covariate.defaultValue();
        boolean reachesBack = !knots.isEmpty() && (covariate.interpolated() || fallback == null);
        firstPieces[piece] = given != null
                ? given
                : reachesBack ? knots.firstEntry().getValue() : Objects.requireNonNullElse(fallback, Double.NaN);
        knots.forEach((time, value) -> {
            Map.Entry<Double, Double> next = knots.higherEntry(time);
            double slope =
                    covariate.interpolated() && next != null ? (next.getValue() - value) / (next.getKey() - time) : 0;
            changes.add(new Change(time, piece, value - slope * time));
            if (covariate.interpolated()) {
                changes.add(new Change(time, piece + 1, slope));
            }
        });
    }
}
