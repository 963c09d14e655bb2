package dev.priory.engine.numerics;

/** The distribution of one quantity: its mean, its sd and three percentiles. */
public record Summary(double mean, double sd, double p05, double p50, double p95) {}
