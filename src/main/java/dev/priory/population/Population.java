package dev.priory.population;

import java.time.Instant;

/** A cohort of patients who share one model. */
public record Population(String id, String model, long patients, Instant createdAt) {}
