package dev.priory.prediction;

import dev.priory.population.records.Patient;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A request that names a stored patient or carries one, and may name a prior. */
interface PatientRequest {
    @Nullable
    String patientId();

    @Nullable
    Patient patient();

    @Nullable
    UUID priorId();
}
