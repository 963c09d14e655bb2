package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** The values from {@code min} to {@code max}, both included. An end that is left out is open. */
public record RangeSpec(@Nullable Double min, @Nullable Double max) {
    public double lower() {
        return min == null ? Double.NEGATIVE_INFINITY : min;
    }

    public double upper() {
        return max == null ? Double.POSITIVE_INFINITY : max;
    }

    public boolean holds(double value) {
        return value >= lower() && value <= upper();
    }
}
