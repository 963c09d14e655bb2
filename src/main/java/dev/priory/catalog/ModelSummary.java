package dev.priory.catalog;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A line in the list of models. */
public record ModelSummary(
        String id,
        @Nullable String description,
        boolean bundled,
        String digest,
        Instant createdAt,
        @Nullable String publication) {}
