package dev.priory.engine.patient;

/** The value that a covariate has from {@code time} on. */
public record CovariateChange(double time, String covariate, double value) {}
