package dev.priory.population;

/** Published inside the transaction that creates a population. */
public record PopulationCreated(String id) {}
