package dev.priory.population.units;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** When something happened: an instant, or only a day. */
public record Moment(OffsetDateTime start, boolean wholeDay) {

    public static Moment of(OffsetDateTime instant) {
        return new Moment(instant, false);
    }

    public static Moment of(LocalDate day, ZoneId zone) {
        return new Moment(day.atStartOfDay(zone).toOffsetDateTime(), true);
    }

    /** Refuses the hour that a change of the clocks skips or repeats. */
    public static Moment of(LocalDateTime time, ZoneId zone) {
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(time);
        if (offsets.size() != 1) {
            throw new UnreadableException(time + (offsets.isEmpty() ? " does not exist in " : " occurs twice in ")
                    + zone + ", as the clocks changed; add the offset from UTC");
        }
        return of(time.atOffset(offsets.get(0)));
    }
}
