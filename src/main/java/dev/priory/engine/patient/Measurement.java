package dev.priory.engine.patient;

import org.jspecify.annotations.Nullable;

/**
 * One value, in the model's units.
 *
 * @param value the reading, or the limit where it is censored
 * @param sd replaces the model's error sd, on the scale of the model's error
 */
public record Measurement(
        double time,
        String observable,
        double value,
        @Nullable Double sd,
        @Nullable Censoring censored) {
    public static Measurement of(double time, String observable, double value) {
        return new Measurement(time, observable, value, null, null);
    }
}
