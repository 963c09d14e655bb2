package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/**
 * Says that the model's prior is that of a fitted population, and can serve before there are any local data.
 *
 * @param patients how many it was fitted to
 */
public record PublishedSpec(
        @Nullable String source, @Nullable Integer patients) {}
