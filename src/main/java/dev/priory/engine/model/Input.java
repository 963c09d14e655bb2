package dev.priory.engine.model;

import org.jspecify.annotations.Nullable;

/** A route for doses. */
public record Input(String name, @Nullable String unit) {}
