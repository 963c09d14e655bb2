package dev.priory.population.table;

import dev.priory.population.records.Patient;
import dev.priory.population.units.TimeAxis;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.Objects;

/**
 * A series of doses counts elapsed time, and a ward may have gone by the clock. The two part where the clocks change.
 */
record ClockChanges(TimeAxis axis, OffsetDateTime zero) {
    private static final double MAX_SECONDS = 1e12;

    boolean fallWithin(Patient.Given series) {
        ZoneOffsetTransition next = axis.zone().getRules().nextTransition(instant(series.time()));
        return next != null && !next.getInstant().isAfter(instant(series.lastTime()));
    }

    /** Whether the sample follows another number of the series' doses by the clock than by elapsed time. */
    boolean reorder(Patient.Given series, double sample) {
        double shift = (offset(series.time()) - offset(sample)) / axis.unitSeconds();
        return dosesBefore(series, sample) != dosesBefore(series, sample - shift);
    }

    private static long dosesBefore(Patient.Given series, double time) {
        double intervals = (time - series.time()) / Objects.requireNonNullElse(series.interval(), 1.0);
        return (long) Math.max(0, Math.min(Objects.requireNonNullElse(series.count(), 1), Math.ceil(intervals - 1e-9)));
    }

    private int offset(double time) {
        return axis.zone().getRules().getOffset(instant(time)).getTotalSeconds();
    }

    private Instant instant(double time) {
        return zero.toInstant()
                .plusSeconds(Math.round(Math.max(-MAX_SECONDS, Math.min(MAX_SECONDS, time * axis.unitSeconds()))));
    }
}
