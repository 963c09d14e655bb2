package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** Something that can be measured. */
public record ObservableSpec(
        @Nullable String value,
        @Nullable String unit,
        @Nullable ErrorSpec error,
        @Nullable String description) {}
