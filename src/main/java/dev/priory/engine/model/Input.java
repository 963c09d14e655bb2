package dev.priory.engine.model;

import org.jspecify.annotations.Nullable;

/** A route for doses. */
public record Input(String name, @Nullable String unit, Pace pace) {
    /** How a dose enters that states neither a duration nor a rate. */
    public enum Pace {
        AT_ONCE,
        /** Evenly over the input's own duration, which is NONMEM's RATE = -2. */
        DURATION,
        /** At the input's own rate, which is NONMEM's RATE = -1. */
        RATE,
        TRANSIT
    }
}
