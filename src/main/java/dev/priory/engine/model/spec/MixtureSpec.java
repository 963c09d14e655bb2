package dev.priory.engine.model.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A mixture of independent normals over {@code parameters}. {@code sd} serves each component that has none. */
public record MixtureSpec(
        @Nullable List<@Nullable String> parameters,
        @Nullable List<@Nullable Double> sd,
        @Nullable List<@Nullable ComponentSpec> components) {}
