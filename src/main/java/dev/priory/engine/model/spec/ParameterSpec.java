package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/**
 * A quantity that differs between patients. Without a {@code nominal}, the prior's median stands in. Without a
 * {@code prior} it is not estimated, and stays at its nominal.
 */
public record ParameterSpec(
        @Nullable PriorSpec prior,
        @Nullable Double nominal,
        @Nullable String unit,
        @Nullable String description) {}
