package dev.priory.platform;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The time, as exactly as PostgreSQL keeps it, so that a record reads the same before and after it is stored. */
public final class Timestamps {
    private Timestamps() {}

    public static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MICROS);
    }
}
