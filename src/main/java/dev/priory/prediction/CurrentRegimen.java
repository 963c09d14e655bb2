package dev.priory.prediction;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.population.units.TimeAxis;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.DoubleStream;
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

    /** The intervals of a ward's rounds. */
    private static final double[] USUAL_HOURS = {6, 8, 12, 24, 48};

    /** A gap within this share of one of those stands for it, since a dose may be given an hour off its time. */
    private static final double LEEWAY = 0.125;

    /** Amounts are this close, as a share of themselves, only by the rounding of a unit's conversion. */
    private static final double SAME_AMOUNT = 1e-9;

    public static Optional<CurrentRegimen> of(Course course, TimeAxis axis) {
        Optional<Dose> latest = course.doses().stream().max(Comparator.comparingDouble(Dose::lastTime));
        double hour = axis.takesDates() ? HOUR_SECONDS / axis.unitSeconds() : Double.POSITIVE_INFINITY;
        return latest.map(last -> new CurrentRegimen(
                last,
                last.interval() > 0 ? (Double) last.interval() : intervalOf(course, last, hour),
                isRepeated(course, last)));
    }

    private static boolean isRepeated(Course course, Dose last) {
        return last.interval() > 0
                || course.doses().stream()
                        .filter(dose -> dose.input().equals(last.input()) && dose.lastTime() < last.time())
                        .max(Comparator.comparingDouble(Dose::lastTime))
                        .filter(before -> isAlike(before, last))
                        .isPresent();
    }

    private static boolean isAlike(Dose dose, Dose last) {
        return Math.abs(dose.amount() - last.amount()) <= SAME_AMOUNT * last.amount();
    }

    private static @Nullable Double intervalOf(Course course, Dose last, double hour) {
        // Once an amount has been repeated, the gaps between doses of other amounts belong to an earlier regimen.
        double changed = !isRepeated(course, last)
                ? Double.NEGATIVE_INFINITY
                : course.doses().stream()
                        .filter(dose -> dose.input().equals(last.input()) && !isAlike(dose, last))
                        .mapToDouble(Dose::lastTime)
                        .filter(time -> time < last.time())
                        .max()
                        .orElse(Double.NEGATIVE_INFINITY);
        double[] times = course.doses().stream()
                .filter(dose -> dose.input().equals(last.input()) && dose.lastTime() > changed)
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
        if (median < hour) {
            return median;
        }
        double hours = median / hour;
        return hour
                * DoubleStream.of(USUAL_HOURS)
                        .filter(usual -> Math.abs(hours - usual) < LEEWAY * usual)
                        .findFirst()
                        .orElse(Math.rint(hours));
    }

    public double lastEnd() {
        return last.lastTime() + last.duration();
    }
}
