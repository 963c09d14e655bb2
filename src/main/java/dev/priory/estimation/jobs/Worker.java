package dev.priory.estimation.jobs;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import dev.priory.estimation.JobMeters;
import dev.priory.estimation.JobSettings;
import dev.priory.estimation.Queues;
import dev.priory.estimation.SamplingId;
import dev.priory.estimation.Samplings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import javax.sql.DataSource;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Runs the tasks of both queues in this process, unless its role is {@code api}. */
@Component
class Worker implements SmartLifecycle {
    private static final Duration POLLING = Duration.ofMillis(250);
    private static final Duration WAIT = Duration.ofSeconds(1);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(5);
    private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(10);
    private static final int MISSED_HEARTBEATS = 6;

    /** One for each place of a fit, one for a fit on trial, and one for the estimations that only look how they stand. */
    private static final int ESTIMATION_THREADS = Capacity.PLACES + 2;

    private final DataSource dataSource;
    private final JobSettings settings;
    private final JobMeters meters;
    private final EstimationJob estimationJob;
    private final SamplingJob samplingJob;
    private final Samplings samplings;
    private volatile List<Scheduler> schedulers = List.of();
    private volatile boolean stopping;

    Worker(
            DataSource dataSource,
            JobSettings settings,
            JobMeters meters,
            EstimationJob estimationJob,
            SamplingJob samplingJob,
            Samplings samplings) {
        this.dataSource = dataSource;
        this.settings = settings;
        this.meters = meters;
        this.estimationJob = estimationJob;
        this.samplingJob = samplingJob;
        this.samplings = samplings;
    }

    @Override
    public boolean isAutoStartup() {
        return settings.role() != JobSettings.Role.API;
    }

    @Override
    public void start() {
        stopping = false;
        schedulers = List.of(
                scheduler(
                        Queues.ESTIMATIONS,
                        ESTIMATION_THREADS,
                        this::estimate,
                        failed -> Instant.now().plus(RETRY_DELAY)),
                scheduler(
                        Queues.SAMPLINGS,
                        Runtime.getRuntime().availableProcessors(),
                        this::sample,
                        Execution::getExecutionTime));
        schedulers.forEach(Scheduler::start);
    }

    private Optional<Instant> estimate(Execution run) {
        return estimationJob.run(UUID.fromString(run.getId()), run.consecutiveFailures, () -> stopping)
                ? Optional.empty()
                : Optional.of(Instant.now().plus(WAIT));
    }

    private Optional<Instant> sample(Execution run) {
        var id = SamplingId.parse(run.getId());
        return samplingJob.run(id, run.consecutiveFailures, () -> stopping)
                ? Optional.empty()
                : Optional.of(Queues.nextTurn(
                        run.executionTime, samplings.tally(id.estimationId()).unfinished()));
    }

    /**
     * @param work runs a task, and says when it is to run again, if at all
     * @param retry says that for a run that threw, or whose worker died; db-scheduler counts both as failures
     */
    private Scheduler scheduler(
            Queues.Queue queue,
            int threads,
            Function<Execution, Optional<Instant>> work,
            Function<Execution, Instant> retry) {
        var timer = meters.runsOf(queue.task().getTaskName());
        Task<Void> task = Tasks.custom(queue.task())
                .onDeadExecution((dead, operations) -> operations.reschedule(dead, retry.apply(dead.getExecution())))
                .onFailure((failed, operations) -> operations.reschedule(failed, retry.apply(failed.getExecution())))
                .execute((instance, context) -> Objects.requireNonNull(
                                timer.record(() -> work.apply(context.getExecution())))
                        .<CompletionHandler<Void>>map(
                                next -> (complete, operations) -> operations.reschedule(complete, next))
                        .orElseGet(CompletionHandler.OnCompleteRemove::new));
        return Scheduler.create(dataSource, task)
                .tableName(queue.table())
                .threads(threads)
                .pollingInterval(POLLING)
                // Take a task whenever a thread is free, and never more: what is taken is lost to other workers.
                .pollUsingLockAndFetch((threads - 0.5) / threads, 1.0)
                .heartbeatInterval(settings.heartbeat())
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(SHUTDOWN_WAIT)
                .build();
    }

    /** Running tasks see the flag, store their checkpoints and go back to the queue. */
    @Override
    public void stop() {
        schedulers.forEach(Scheduler::pause);
        stopping = true;
        schedulers.parallelStream().forEach(Scheduler::stop);
        schedulers = List.of();
    }

    @Override
    public boolean isRunning() {
        return !schedulers.isEmpty();
    }
}
