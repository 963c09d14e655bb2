package dev.priory.engine.nodes;

/**
 * The sampling that an estimation needs before it can start, for each patient who has a measurement.
 *
 * @param steps of each chain
 */
public record SamplingPlan(int steps, int nodesPerPatient) {}
