package dev.priory.engine.nodes;

import dev.priory.engine.mcmc.ChainDiagnostics;

/** The nodes that one patient contributes, and how good the chains behind them are. */
public record PatientSamples(double[][] nodes, ChainDiagnostics diagnostics) {}
