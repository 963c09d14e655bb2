package dev.priory.engine.model;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * How the doses of a course bear on each other: which steady-state series share one past, and where each dose is cut off.
 *
 * <p>A steady-state dose begins a new past, unless it says that it adds, or the record shows that an earlier series goes
 * on beside it. Then both series are endless, and the record goes on from the time of the first.
 */
final class DoseHistory {
    /** Times are this close, as a share of an interval, only by rounding. */
    static final double ROUNDING = 1e-9;

    /**
     * At {@code time}, the endless past of these series replaces what came before.
     *
     * @param afresh whether there is a reset at that time too
     */
    record Start(double time, boolean afresh, List<Dose> series) {
        Set<String> inputs() {
            return series.stream().map(Dose::input).collect(Collectors.toUnmodifiableSet());
        }

        /** The time from this start until the series' first dose that is not in the past. */
        double untilNext(Dose series) {
            return Math.max(0, series.time() - time - dosesSince(series) * series.interval());
        }

        /** How many of a series' unlisted doses lie between this start and its first listed one. */
        double dosesSince(Dose dose) {
            return dose.isConstantInfusion() ? 0 : Math.floor((dose.time() - time) / dose.interval() + ROUNDING);
        }
    }

    /** In order of time. */
    final List<Start> starts = new ArrayList<>();

    final TreeSet<Double> resets = new TreeSet<>();

    private final Map<String, TreeSet<Double>> startsOfInput = new HashMap<>();

    DoseHistory(Course course) {
        course.resets().forEach(time -> resets.add(time + 0.0));
        course.doses().stream()
                .filter(Dose::steadyState)
                .sorted(Comparator.comparingDouble((Dose dose) -> dose.time() + 0.0)
                        .thenComparing(Dose::past))
                .forEach(dose -> {
                    Start start = startOf(dose, course);
                    start.series().add(dose);
                    startsOfInput
                            .computeIfAbsent(dose.input(), input -> new TreeSet<>())
                            .add(start.time());
                });
    }

    /** Nothing of the dose arrives from this time on: that of the next reset, or of the next new past of its input. */
    double end(Dose dose) {
        TreeSet<Double> own = startsOfInput.get(dose.input());
        return Math.min(after(resets, dose), own == null ? Double.POSITIVE_INFINITY : after(own, dose));
    }

    private static double after(TreeSet<Double> times, Dose dose) {
        return Objects.requireNonNullElse(times.higher(dose.time() + 0.0), Double.POSITIVE_INFINITY);
    }

    private Start startOf(Dose dose, Course course) {
        double reset = Objects.requireNonNullElse(resets.floor(dose.time() + 0.0), Double.NEGATIVE_INFINITY);
        Start latest = starts.isEmpty() ? null : starts.get(starts.size() - 1);
        boolean adds = dose.past() == Dose.Past.ADDED;
        if (latest != null && latest.time() >= reset && (adds || goesOnBeside(latest.series(), dose))) {
            return latest;
        }
        double first = adds
                ? course.doses().stream()
                        .mapToDouble(Dose::time)
                        .filter(time -> time >= reset)
                        .min()
                        .orElseThrow()
                : dose.time();
        var start = new Start(first + 0.0, first == reset, new ArrayList<>());
        starts.add(start);
        return start;
    }

    /** A dose at one of a series' own times says anew what that series is. */
    private static boolean goesOnBeside(List<Dose> earlier, Dose dose) {
        boolean goesOn = false;
        for (Dose series : earlier) {
            if (series.input().equals(dose.input())) {
                double steps = (dose.time() - series.time()) / series.interval();
                if (steps > 0 && Math.abs(steps - Math.rint(steps)) <= ROUNDING) {
                    return false;
                }
                goesOn |= dose.time() <= series.lastTime();
            } else {
                goesOn |= dose.time() == series.time() || dose.time() < series.lastTime() + series.interval();
            }
        }
        return goesOn;
    }
}
