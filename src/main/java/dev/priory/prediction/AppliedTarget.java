package dev.priory.prediction;

import dev.priory.engine.model.spec.LimitsSpec;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** A target as it was judged: with the request's limits, and the time from which each regimen is given. */
public record AppliedTarget(
        String name,
        String observable,
        String input,
        LimitsSpec limits,
        LimitsSpec safetyLimits,
        @Nullable Double after,
        double start,
        @Nullable OffsetDateTime startAt) {}
