package dev.priory.prediction;

import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.report.InvalidInputException;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** A request that may name one of the model's targets, change its limits, and say when the regimens start. */
interface TargetRequest extends PatientRequest {
    @Nullable
    String target();

    @Nullable
    LimitsSpec limits();

    @Nullable
    LimitsSpec safetyLimits();

    @Nullable
    Double start();

    @Nullable
    OffsetDateTime startAt();

    /** Refuses a field that means nothing in a request without a target. */
    static void needsTarget(String field, @Nullable Object value) {
        if (value != null) {
            throw new InvalidInputException(field, "goes with a target; name one of the model's, or leave this out");
        }
    }
}
