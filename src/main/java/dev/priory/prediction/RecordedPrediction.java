package dev.priory.prediction;

import dev.priory.engine.numerics.Summary;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.Warning;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A prediction as it was answered and stored. */
@Schema(name = "Prediction")
public record RecordedPrediction(
        UUID id,
        String population,
        @Nullable String patientId,
        UUID priorId,

        @Schema(description = "The log-likelihood of the patient's measurements under the prior")
        double logEvidence,

        @Schema(description = "How many nodes the posterior rests on")
        double effectiveSampleSize,

        Map<String, Summary> parameters,
        Map<String, Prediction.SuccessRate> treatments,
        Map<String, Prediction.Trajectory> trajectories,
        @Nullable List<Prediction.ValueCheck> values,
        @Nullable AppliedTarget target,
        @Nullable JudgedRegimen current,
        @Nullable List<JudgedRegimen> alternatives,
        @Nullable Decision decision,
        List<Warning> warnings,

        @Schema(description = "A request that gives this prediction again")
        PredictionRequest input,

        Instant createdAt) {}
