package dev.priory.population;

import org.jspecify.annotations.Nullable;

/** A line in the list of patients, with the numbers of their measurements and dose records. */
public record PatientSummary(String id, @Nullable String diagnosis, int measurements, int doses) {}
