package dev.priory.population;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A cohort of patients who share one model.
 *
 * @param timeZone where dates and times without an offset are read; UTC where it is not set
 * @param fhirBase the FHIR server whose patient ids are this population's
 */
public record Population(
        String id,
        String model,
        @Nullable String timeZone,
        @Nullable String fhirBase,
        long patients,
        Instant createdAt) {}
