package dev.priory.prediction;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A line in the list of predictions. */
public record PredictionSummary(
        UUID id,
        @Nullable String patientId,
        UUID priorId,
        Instant createdAt,
        @Nullable String chosenByName) {}
