package dev.priory.ehr.fhir.read;

import dev.priory.population.units.Moment;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When the doses of one instruction are due: {@code interval} apart, or at the same {@code clockTimes} each day.
 *
 * @param interval the mean one, where there are clock times
 * @param start null where the instruction has none of its own
 * @param length how long the doses go on, where that is given in place of an end
 * @param infusion how long each dose lasts, where that is given
 */
public record OrderTiming(
        Duration interval,
        List<LocalTime> clockTimes,
        @Nullable Moment start,
        @Nullable Instant end,
        @Nullable Duration length,
        int count,
        @Nullable Duration infusion) {
    private static final int MOST_DOSES = 2_000;
    /** A continuous infusion, as a dose in each day that lasts the day. */
    static final OrderTiming UNBROKEN =
            new OrderTiming(Duration.ofDays(1), List.of(), null, null, null, Integer.MAX_VALUE, Duration.ofDays(1));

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
