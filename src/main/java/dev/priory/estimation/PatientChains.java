package dev.priory.estimation;

import dev.priory.engine.mcmc.ChainDiagnostics;

/** One patient's chains in one estimation. */
public record PatientChains(String patientId, Origin origin, ChainDiagnostics diagnostics) {
    public enum Origin {
        REUSED,
        CONTINUED,
        FRESH
    }
}
