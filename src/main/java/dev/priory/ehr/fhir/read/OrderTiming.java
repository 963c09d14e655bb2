package dev.priory.ehr.fhir.read;

import dev.priory.population.units.Moment;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.TimeType;
import org.hl7.fhir.r4.model.Timing;
import org.jspecify.annotations.Nullable;

/**
 * When the doses of one instruction are due: {@code interval} apart, or at the same {@code clockTimes} each day.
 *
 * @param interval the mean one, where there are clock times
 * @param start null where the instruction has none of its own
 * @param length how long the doses go on, where that is given in place of an end
 */
public record OrderTiming(
        Duration interval,
        List<LocalTime> clockTimes,
        @Nullable Moment start,
        @Nullable Instant end,
        @Nullable Duration length,
        int count) {
    private static final int MOST_DOSES = 2_000;
    private static final Duration DAY = Duration.ofDays(1);
    private static final Map<String, Integer> HOURS_APART = Map.of(
            "QD", 24, "BID", 12, "TID", 8, "QID", 6, "QOD", 48, "Q4H", 4, "Q6H", 6, "Q8H", 8, "Q12H", 12, "Q24H", 24);

    /** Throws {@link UnreadableException} where the timing leaves the doses' times open. */
    static OrderTiming of(Timing timing, ZoneId zone) {
        Timing.TimingRepeatComponent repeat = timing.getRepeat();
        if (timing.hasEvent()
                || repeat.hasDayOfWeek()
                || repeat.hasFrequencyMax()
                || repeat.hasPeriodMax()
                || repeat.hasCountMax()
                || repeat.hasBoundsRange()
                || (repeat.hasWhen() && !repeat.hasTimeOfDay())) {
            throw new UnreadableException(
                    "its timing goes by events, meals, weekdays or a range; a frequency or times of day are needed");
        }
        List<LocalTime> clockTimes = repeat.getTimeOfDay().stream()
                .map(OrderTiming::clockTime)
                .distinct()
                .sorted()
                .toList();
        Period bounds = repeat.hasBoundsPeriod() ? repeat.getBoundsPeriod() : new Period();
        Moment end = bounds.hasEnd() ? Hapi.moment(bounds.getEndElement(), zone) : null;
        return new OrderTiming(
                intervalOf(timing, clockTimes),
                clockTimes,
                bounds.hasStart() ? Hapi.moment(bounds.getStartElement(), zone) : null,
                end == null ? null : end.start().toInstant().plus(end.wholeDay() ? DAY.minusSeconds(1) : Duration.ZERO),
                repeat.hasBoundsDuration() ? seconds(Hapi.valueIn(repeat.getBoundsDuration(), "s")) : null,
                repeat.hasCount() ? repeat.getCount() : Integer.MAX_VALUE);
    }

    private static LocalTime clockTime(TimeType time) {
        try {
            return LocalTime.parse(String.valueOf(time.getValue()));
        } catch (DateTimeException e) {
            throw new UnreadableException("its timeOfDay is no time of day");
        }
    }

    private static Duration intervalOf(Timing timing, List<LocalTime> clockTimes) {
        Timing.TimingRepeatComponent repeat = timing.getRepeat();
        Duration stated = repeat.getPeriod() != null && repeat.getPeriodUnit() != null
                ? seconds(Units.conversion(repeat.getPeriodUnit().toCode(), "s", null)
                                .apply(repeat.getPeriod().doubleValue())
                        / (repeat.hasFrequency() ? repeat.getFrequency() : 1))
                : timing.getCode().getCoding().stream()
                        .map(coding -> HOURS_APART.get(String.valueOf(coding.getCode())))
                        .filter(Objects::nonNull)
                        .map(Duration::ofHours)
                        .findFirst()
                        .orElse(null);
        if (!clockTimes.isEmpty()) {
            if (stated != null
                    && !stated.equals(DAY)
                    && stated.minus(DAY.dividedBy(clockTimes.size())).abs().toSeconds() > 1) {
                throw new UnreadableException("its times of day do not match its frequency");
            }
            return DAY.dividedBy(clockTimes.size());
        }
        if (stated == null && !(repeat.hasCount() && repeat.getCount() == 1)) {
            throw new UnreadableException("its timing does not say how often a dose is due");
        }
        return stated == null ? DAY : stated;
    }

    private static Duration seconds(double seconds) {
        if (!(seconds >= 1 && seconds < 1e10)) {
            throw new UnreadableException("a span of time in its timing is out of range");
        }
        return Duration.ofSeconds(Math.round(seconds));
    }

    /** The doses of a series that starts at {@code from}, up to and including {@code until}. */
    public List<Instant> times(Instant from, Instant until, ZoneId zone) {
        Stream<Instant> endless = clockTimes.isEmpty()
                ? Stream.iterate(from, time -> time.plus(interval))
                : Stream.iterate(0, i -> i + 1)
                        .map(i -> LocalDate.ofInstant(from, zone)
                                .plusDays(i / clockTimes.size())
                                .atTime(clockTimes.get(i % clockTimes.size()))
                                .atZone(zone)
                                .toInstant())
                        .dropWhile(time -> time.isBefore(from));
        List<Instant> times = endless.takeWhile(time -> !time.isAfter(until)
                        && (end == null || !time.isAfter(end))
                        && (length == null || time.isBefore(from.plus(length))))
                .limit(Math.max(0, Math.min(count, MOST_DOSES + 1)))
                .toList();
        if (times.size() > MOST_DOSES) {
            throw new UnreadableException("it stands for more than " + MOST_DOSES + " doses");
        }
        return times;
    }

    /** Whether the doses are repeated, all the same time apart. */
    public boolean isEven() {
        return count != 1
                && IntStream.range(1, clockTimes.size())
                        .allMatch(i -> Duration.between(clockTimes.get(i - 1), clockTimes.get(i))
                                .equals(interval));
    }
}
