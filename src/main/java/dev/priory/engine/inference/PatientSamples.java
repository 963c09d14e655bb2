package dev.priory.engine.inference;

/** The nodes that one patient contributes, and how good the chains behind them are. */
public record PatientSamples(double[][] nodes, ChainDiagnostics diagnostics) {}
