package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/**
 * A differential equation.
 *
 * @param scale the size below which the integrator's tolerance becomes absolute
 */
public record StateSpec(
        @Nullable String initial,
        @Nullable String rate,
        @Nullable Double scale,
        @Nullable String unit,
        @Nullable String description) {}
