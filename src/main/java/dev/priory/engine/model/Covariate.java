package dev.priory.engine.model;

import org.jspecify.annotations.Nullable;

/** A known property of a patient. Without a default, every patient needs a value. */
public record Covariate(
        String name, @Nullable String unit, @Nullable Double defaultValue, boolean interpolated) {}
