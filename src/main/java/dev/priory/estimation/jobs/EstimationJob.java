package dev.priory.estimation.jobs;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.nodes.SamplingPlan;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.Progress;
import dev.priory.estimation.Attempt;
import dev.priory.estimation.Attempts;
import dev.priory.estimation.EstimationProgress;
import dev.priory.estimation.Queues;
import dev.priory.estimation.Samplings;
import dev.priory.estimation.Snapshots;
import dev.priory.estimation.Workload;
import dev.priory.population.Populations;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Takes an estimation one step further: works out what it needs and orders its samples, or finds that it must wait for
 * them or for room, or fits and publishes. It decides from the database alone, so it may be run again at any time.
 */
@Component
public class EstimationJob {
    private static final Logger LOG = LoggerFactory.getLogger(EstimationJob.class);
    private static final Duration TRIAL = Duration.ofSeconds(20);
    private static final double SAMPLING_SHARE = 0.9;

    private final Capacity capacity = new Capacity(Runtime.getRuntime().maxMemory(), TRIAL);
    private final Attempts attempts;
    private final Populations populations;
    private final Snapshots snapshots;
    private final Samplings samplings;
    private final Queues queues;
    private final Fitting fitting;

    EstimationJob(
            Attempts attempts,
            Populations populations,
            Snapshots snapshots,
            Samplings samplings,
            Queues queues,
            Fitting fitting) {
        this.attempts = attempts;
        this.populations = populations;
        this.snapshots = snapshots;
        this.samplings = samplings;
        this.queues = queues;
        this.fitting = fitting;
    }

    /** Returns whether the task is over. {@code failures} counts its runs in a row that did not come back. */
    public boolean run(UUID estimationId, int failures, BooleanSupplier stopping) {
        // Only a claim may say that the estimation is over: a superseded attempt must leave the task to its successor.
        return attempts.claim(estimationId)
                .map(attempt -> JobFaults.guard(
                                estimationId,
                                failures,
                                reason -> attempts.fail(attempt, reason),
                                () -> advance(attempt, stopping))
                        && !attempts.isOpen(estimationId))
                .orElse(true);
    }

    private boolean advance(Attempt attempt, BooleanSupplier stopping) {
        CatalogModel model = populations.modelOf(attempt.populationId());
        Samplings.Tally tally = samplings.tally(attempt.estimationId());
        Workload workload = attempt.workload();
        if (workload == null || workload.patients() != tally.patients()) {
            workload = prepare(attempt, model);
            tally = samplings.tally(attempt.estimationId());
        }
        double done = SAMPLING_SHARE * tally.fraction();
        if (tally.unfinished() > 0) {
            attempts.report(attempt, new EstimationProgress("sampling", done));
            return false;
        }
        Optional<Capacity.Lease> admitted = capacity.admit(workload);
        if (admitted.isEmpty()) {
            attempts.handBack(attempt, workload, done);
            return false;
        }
        try (Capacity.Lease lease = admitted.get()) {
            try {
                return fit(attempt, model, workload, done, () -> !lease.mustGiveWay(), stopping);
            } catch (CancellationException stopped) {
                attempts.handBack(attempt, lease.mustGiveWay() ? workload.asLengthy() : workload, done);
                return false;
            }
        }
    }

    private Workload prepare(Attempt attempt, CatalogModel model) {
        List<Subject> subjects =
                snapshots.load(attempt.estimationId(), model).cohort().subjects();
        EstimationSettings settings = attempt.request().toSettings();
        var workload = Workload.of(
                model.model(), subjects, settings, Runtime.getRuntime().maxMemory());
        List<String> measured = subjects.stream()
                .filter(subject -> !subject.measurements().isEmpty())
                .map(Subject::id)
                .toList();
        Optional<SamplingPlan> sampling = Estimator.sampling(model.model(), subjects, settings);
        if (!attempts.plan(
                attempt,
                workload,
                () -> sampling.ifPresent(plan -> queues.addSamplings(samplings.order(attempt, measured, plan))))) {
            throw new CancellationException("the attempt is not current");
        }
        return workload;
    }

    private boolean fit(
            Attempt attempt,
            CatalogModel model,
            Workload workload,
            double done,
            BooleanSupplier hasRoom,
            BooleanSupplier stopping) {
        Snapshots.Snapshot snapshot = snapshots.load(attempt.estimationId(), model);
        var progress = new AtomicReference<>(new EstimationProgress("starting", done));
        BooleanSupplier report = () -> attempts.report(attempt, Objects.requireNonNull(progress.get()));
        if (snapshot.cohort().subjects().size() != workload.patients() || !report.getAsBoolean()) {
            return false;
        }
        LOG.info("Estimation {} is fitting its priors", attempt.estimationId());
        try (var monitor = new StopMonitor(() -> hasRoom.getAsBoolean() && report.getAsBoolean())) {
            var workers = new Workers(
                    Runtime.getRuntime().availableProcessors(), () -> monitor.isUnwanted() || stopping.getAsBoolean());
            Progress listener = (stage, fraction) -> progress.set(new EstimationProgress(stage, fraction));
            return attempts.publish(
                    attempt, fitting.compute(attempt, model, snapshot, workers, listener.part(done, 1)));
        }
    }
}
