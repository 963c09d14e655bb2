package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/** The {@code share} of an error's variance that persists, and the {@code time} in which its correlation falls to 1 / e. */
public record DepartureSpec(
        @Nullable Double share, @Nullable Double time) {}
