package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** Normal measurement error. {@code scale} is {@code linear} (the default) or {@code log}. */
public record ErrorSpec(@Nullable String sd, @Nullable String scale) {}
