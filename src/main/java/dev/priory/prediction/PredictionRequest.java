package dev.priory.prediction;

import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.population.records.Patient;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Names a stored patient or carries one. */
@Schema(example = "{\"patientId\": \"s001\", \"times\": [1, 2]}")
public record PredictionRequest(
        @Nullable String patientId,
        @Nullable Patient patient,

        @Schema(description = "Left out: the active prior of the patient's diagnosis, else the population's") @Nullable
        UUID priorId,

        @Schema(description = "Treatments to judge beside the model's") @Nullable
        Map<String, TreatmentSpec> treatments,

        @Schema(description = "The times of the trajectories. Left out: no trajectories") @Nullable
        List<Double> times,

        @Nullable String target,
        @Nullable LimitsSpec limits,
        @Nullable LimitsSpec safetyLimits,
        @Nullable Double start,
        @Nullable OffsetDateTime startAt,
        @Nullable List<RegimenSpec> alternatives,
        @Nullable NewDecision decision)
        implements TargetRequest {

    /** Generated Java clients send an empty list for one that was never set. */
    public PredictionRequest {
        alternatives = alternatives == null || alternatives.isEmpty() ? null : alternatives;
    }

    /** Without a target. */
    public PredictionRequest(
            @Nullable String patientId,
            @Nullable Patient patient,
            @Nullable UUID priorId,
            @Nullable Map<String, TreatmentSpec> treatments,
            @Nullable List<Double> times) {
        this(patientId, patient, priorId, treatments, times, null, null, null, null, null, null, null);
    }

    /** Judges these regimens for a patient who comes with the request. */
    public static PredictionRequest byTarget(
            Patient patient, UUID priorId, String target, double start, List<RegimenSpec> alternatives) {
        return new PredictionRequest(
                null, patient, priorId, null, null, target, null, null, start, null, alternatives, null);
    }

    void checkWithoutTarget() {
        TargetRequest.needsTarget("limits", limits);
        TargetRequest.needsTarget("safetyLimits", safetyLimits);
        TargetRequest.needsTarget("start", start);
        TargetRequest.needsTarget("startAt", startAt);
        TargetRequest.needsTarget("alternatives", alternatives);
        TargetRequest.needsTarget("decision", decision);
    }

    /** The request that gives the same numbers at any later time, and records no second decision. */
    PredictionRequest frozen(Patient record, UUID prior, @Nullable AppliedTarget applied) {
        Double from = applied == null ? null : Double.valueOf(applied.start());
        return new PredictionRequest(
                null, record, prior, treatments, times, target, limits, safetyLimits, from, null, alternatives, null);
    }
}
