package dev.priory.estimation;

import com.github.kagkarlsson.scheduler.boot.autoconfigure.Jackson3Serializer;
import com.github.kagkarlsson.scheduler.boot.config.DbSchedulerCustomizer;
import com.github.kagkarlsson.scheduler.serializer.Serializer;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.FailureHandler;
import com.github.kagkarlsson.scheduler.task.SchedulableInstance;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskDescriptor;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Estimations as tasks of db-scheduler. A task holds only an id, and runs again until its estimation is over. */
@Configuration(proxyBeanMethods = false)
class EstimationQueue {
    private static final TaskDescriptor<UUID> TASK = TaskDescriptor.of("estimation", UUID.class);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(10);

    static SchedulableInstance<UUID> taskFor(UUID estimationId) {
        return TASK.instance(estimationId.toString()).data(estimationId).scheduledTo(Instant.now());
    }

    @Bean
    Task<UUID> estimationTask(EstimationJob job) {
        return Tasks.custom(TASK)
                .onDeadExecutionRevive()
                .onFailure(new FailureHandler.OnFailureRetryLater<>(RETRY_DELAY))
                .execute((task, context) -> job.run(task.getData(), context.getSchedulerState()::isShuttingDown)
                        ? new CompletionHandler.OnCompleteRemove<>()
                        : (complete, operations) -> operations.reschedule(complete, Instant.now()));
    }

    /** The default would be Java's serialization. */
    @Bean
    DbSchedulerCustomizer jsonPayloads() {
        return new DbSchedulerCustomizer() {
            @Override
            public Optional<Serializer> serializer() {
                return Optional.of(new Jackson3Serializer());
            }
        };
    }
}
