package dev.priory.engine.model.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The correlation of two parameters with normal or log-normal priors, on the scale on which each is normal. */
public record CorrelationSpec(
        @Nullable List<@Nullable String> between, @Nullable Double value) {}
