package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** {@code count} doses, {@code interval} apart. With a {@code duration} each is an infusion. */
public record DoseSpec(
        @Nullable Double time,
        @Nullable String input,
        @Nullable Double amount,
        @Nullable Double duration,
        @Nullable Integer count,
        @Nullable Double interval) {}
