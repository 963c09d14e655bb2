package dev.priory.estimation;

/** The stage that an estimation is in, and the share of its whole work that is done. */
public record EstimationProgress(String stage, double fraction) {}
