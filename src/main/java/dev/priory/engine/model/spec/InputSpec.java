package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** A route for doses: {@code fraction} of each amount reaches {@code state}, {@code lag} after the dose's time. */
public record InputSpec(
        @Nullable String state,
        @Nullable String lag,
        @Nullable String fraction,
        @Nullable String unit,
        @Nullable String description) {}
