package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/**
 * What is assumed of a parameter before any data.
 *
 * @param distribution {@code uniform} or {@code log-uniform} (min, max), {@code normal} (mean, sd), {@code log-normal}
 *     (median, logSd) or {@code mixture} (group); the last three take min and max as optional bounds
 */
public record PriorSpec(
        @Nullable String distribution,
        @Nullable Double min,
        @Nullable Double max,
        @Nullable Double mean,
        @Nullable Double sd,
        @Nullable Double median,
        @Nullable Double logSd,
        @Nullable String group) {}
