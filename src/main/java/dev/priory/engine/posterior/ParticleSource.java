package dev.priory.engine.posterior;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;

/** Makes patients' posteriors from one prior. Thread-safe. */
sealed interface ParticleSource permits ReweightedNodes, SampledDensity {
    /** The patient has everything in the order of time. */
    Particles posterior(Subject patient, Workers workers);

    /** The points that every posterior starts from. */
    int pointCount();
}
