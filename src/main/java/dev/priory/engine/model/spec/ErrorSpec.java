package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** Measurement error. {@code scale} is {@code linear} (the default) or {@code log}, and {@code wild} the share of wild values. */
public record ErrorSpec(
        @Nullable String sd,
        @Nullable String scale,
        @Nullable Double wild,
        @Nullable DepartureSpec departure) {}
