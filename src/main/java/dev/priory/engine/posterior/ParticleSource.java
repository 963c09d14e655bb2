package dev.priory.engine.posterior;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import java.util.Set;

/** Makes patients' posteriors from one prior. Thread-safe. */
sealed interface ParticleSource permits ReweightedNodes, SampledDensity {
    /** The patient has everything in the order of time. The {@code trusted} measurements cannot be wild. */
    Particles posterior(Subject patient, Set<Measurement> trusted, Workers workers);

    /** The points that every posterior starts from. */
    int pointCount();
}
