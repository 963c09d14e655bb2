package dev.priory.estimation.jobs;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.mcmc.Chains;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.PosteriorSampler;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.estimation.Attempts;
import dev.priory.estimation.ChainStates;
import dev.priory.estimation.JobSettings;
import dev.priory.estimation.PatientChains.Origin;
import dev.priory.estimation.SamplingId;
import dev.priory.estimation.Samplings;
import dev.priory.population.Populations;
import dev.priory.population.records.Subjects;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Component;

/** Runs one patient's chains for one slice, on one core, and stores where they got to. */
@Component
class SamplingJob {
    private final Samplings samplings;
    private final ChainStates states;
    private final Attempts attempts;
    private final Populations populations;
    private final Duration slice;

    SamplingJob(
            Samplings samplings, ChainStates states, Attempts attempts, Populations populations, JobSettings settings) {
        this.samplings = samplings;
        this.states = states;
        this.attempts = attempts;
        this.populations = populations;
        this.slice = settings.slice();
    }

    /** Returns whether the task is over. {@code failures} counts its runs in a row that did not come back. */
    boolean run(SamplingId id, int failures, BooleanSupplier stopping) {
        return samplings
                .find(id)
                .map(order -> JobFaults.guard(
                        id.estimationId(),
                        failures,
                        reason -> attempts.abort(id, reason),
                        () -> advance(order, stopping)))
                .orElse(true);
    }

    private boolean advance(Samplings.Order order, BooleanSupplier stopping) {
        CatalogModel model = populations.modelOf(order.populationId());
        Subject subject = Subjects.of(order.patientId(), order.patient(), model);
        var sampler = new PosteriorSampler(model.model(), order.seed());
        String fingerprint = sampler.fingerprint(subject);
        int budget = order.plan().steps();
        try (var monitor = new StopMonitor(() -> samplings.isWanted(order.id()))) {
            BooleanSupplier stop = () -> monitor.isUnwanted() || stopping.getAsBoolean();
            Optional<Chains> stored = states.longestWithinBudget(order, fingerprint);
            Origin origin = stored.map(state -> state.steps() == budget ? Origin.REUSED : Origin.CONTINUED)
                    .orElse(Origin.FRESH);
            long end = System.nanoTime() + slice.toNanos();
            // The search for starting points cannot be resumed, so it may overrun the slice.
            Chains chains = stored.orElseGet(() -> sampler.start(subject, new Workers(1, stop)));
            int before = chains.steps();
            PatientSamples samples;
            try {
                sampler.advance(
                        subject,
                        chains,
                        budget,
                        new Workers(
                                1,
                                () -> stop.getAsBoolean() || (chains.steps() > before && System.nanoTime() - end > 0)));
                samples = sampler.samples(subject, chains, order.plan().nodesPerPatient());
            } catch (CancellationException paused) {
                samples = null;
            }
            samplings.save(order, new Samplings.Checkpoint(fingerprint, chains, origin, samples));
            return samples != null;
        }
    }
}
