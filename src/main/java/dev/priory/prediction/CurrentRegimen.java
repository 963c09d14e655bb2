package dev.priory.prediction;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.population.units.TimeAxis;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dose that a patient had last, and how often they get one.
 *
 * @param interval null after a single dose
 * @param repeated whether the dose before had the same amount, as a loading dose or a part of a bag has not
 */
public record CurrentRegimen(Dose last, @Nullable Double interval, boolean repeated) {
    /** The interval is the median of so many, so that one dose given late does not change it. */
    private static final int RECENT = 3;

    /** Regimens go by whole hours, and nurses are minutes early or late. */
    private static final double HOUR_SECONDS = 3600;

    /** Amounts are this close, as a share of themselves, only by the rounding of a unit's conversion. */
    private static final double SAME_AMOUNT = 1e-9;

    public static Optional<CurrentRegimen> of(Course course, TimeAxis axis) {
        Optional<Dose> latest = course.doses().stream().max(Comparator.comparingDouble(Dose::lastTime));
        double hour = axis.takesDates() ? HOUR_SECONDS / axis.unitSeconds() : Double.POSITIVE_INFINITY;
        return latest.map(last -> new CurrentRegimen(
                last,
                last.interval() > 0 ? (Double) last.interval() : intervalOf(course, last.input(), hour),
                isRepeated(course, last)));
    }

    private static boolean isRepeated(Course course, Dose last) {
        return last.interval() > 0
                || course.doses().stream()
                        .filter(dose -> dose.input().equals(last.input()) && dose.lastTime() < last.time())
                        .max(Comparator.comparingDouble(Dose::lastTime))
                        .filter(before -> Math.abs(before.amount() - last.amount()) <= SAME_AMOUNT * last.amount())
                        .isPresent();
    }

    private static @Nullable Double intervalOf(Course course, String input, double hour) {
        double[] times = course.doses().stream()
                .filter(dose -> dose.input().equals(input))
                .mapToDouble(Dose::lastTime)
                .distinct()
                .sorted()
                .toArray();
        double[] gaps = IntStream.range(Math.max(1, times.length - RECENT), times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .sorted()
                .toArray();
        if (gaps.length == 0) {
            return null;
        }
        double median = gaps[gaps.length / 2];
        return median < hour ? median : Math.rint(median / hour) * hour;
    }

    public double lastEnd() {
        return last.lastTime() + last.duration();
    }
}
