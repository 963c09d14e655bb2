package dev.priory.engine.model;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A course laid out in time: single doses in order, and each covariate as pieces level + slope x t. */
final class Timeline {
    /**
     * One dose.
     *
     * @param steadyInterval the interval of the endless doses before this one, or 0
     * @param until the next time at which the states start afresh; nothing of this dose arrives after it
     */
    record SingleDose(
            double time,
            int input,
            double amount,
            double duration,
            double steadyInterval,
            double until,
            boolean keepsRate) {
        /** The dose with the duration that it has where this fraction of it arrives. */
        SingleDose under(double fraction) {
            return keepsRate
                    ? new SingleDose(time, input, amount, fraction * duration, steadyInterval, until, false)
                    : this;
        }
    }

    /** From {@code time} on, the piece constant number {@code piece} has {@code value}. */
    record Change(double time, int piece, double value) {}

    final List<SingleDose> doses = new ArrayList<>();
    final List<Change> changes = new ArrayList<>();
    final Set<String> dosedInputs;

    /** Without those at a steady state, which starts afresh by itself. */
    final double[] resets;

    /** Level and slope of each covariate before its first change. */
    final double[] firstPieces;

    /** The course must have passed {@link SubjectCheck}. */
    Timeline(ParsedModel model, Course course) {
        List<String> inputs = List.copyOf(model.inputs.keySet());
        Set<Double> steady = course.doses().stream()
                .filter(Dose::steadyState)
                .map(dose -> dose.time() + 0.0)
                .collect(Collectors.toSet());
        resets = course.resets().stream()
                .mapToDouble(time -> time + 0.0)
                .filter(time -> !steady.contains(time))
                .toArray();
        var restarts = new TreeSet<>(steady);
        Arrays.stream(resets).forEach(restarts::add);
        for (Dose dose : course.doses()) {
            // Repeats that were ordered before a restart end with it.
            double until = Objects.requireNonNullElse(restarts.higher(dose.time() + 0.0), Double.POSITIVE_INFINITY);
            for (int i = 0; i < dose.count(); i++) {
                doses.add(new SingleDose(
                        dose.time() + i * dose.interval(),
                        inputs.indexOf(dose.input()),
                        dose.amount(),
                        dose.duration(),
                        i == 0 && dose.steadyState() ? dose.interval() : 0,
                        until,
                        dose.keepsRate()));
            }
        }
        doses.sort(Comparator.comparingDouble(SingleDose::time));
        dosedInputs = course.doses().stream().map(Dose::input).collect(Collectors.toUnmodifiableSet());
        firstPieces = new double[2 * model.covariates.size()];
        int piece = 0;
        for (Covariate covariate : model.covariates.values()) {
            layOut(covariate, course, piece);
            piece += 2;
        }
        changes.sort(Comparator.comparingDouble(Change::time));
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
