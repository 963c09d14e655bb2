package dev.priory.prediction;

import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.population.records.Patient;
import io.swagger.v3.oas.annotations.media.Schema;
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
        List<Double> times)
        implements PatientRequest {}
