package dev.priory.engine.distribution;

import org.jspecify.annotations.Nullable;

/** A parameter of a model, with the bounds of its prior, which may be infinite. */
public record Parameter(String name, @Nullable String unit, double nominal, double min, double max) {}
