package dev.priory.estimation;

import dev.priory.engine.ode.StepPath;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import org.springframework.stereotype.Component;

/** The queues' depths, which every process reads from the database, and the times of what this process has done. */
@Component
public class JobMeters {
    private final MeterRegistry registry;

    JobMeters(MeterRegistry registry, EstimationRepository estimations, Queues queues) {
        this.registry = registry;
        for (EstimationStatus status : EstimationStatus.OPEN) {
            Gauge.builder("priory.estimations", () -> estimations.countByStatusIn(List.of(status)))
                    .description("Estimations that are not over")
                    .tag("status", status.name())
                    .register(registry);
        }
        for (StepPath path : StepPath.values()) {
            FunctionCounter.builder("priory.solver.steps", path, StepPath::steps)
                    .description("The steps of batched simulations, by the code that took them")
                    .tag("path", path.name())
                    .register(registry);
        }
        Gauge.builder("priory.samplings", queues::samplings)
                .description("Patients whose chains are queued or running")
                .register(registry);
    }

    void ended(EstimationStatus status, Duration sinceSubmission) {
        Timer.builder("priory.estimation.duration")
                .description("From an estimation's submission to its end")
                .tag("status", status.name())
                .register(registry)
                .record(sinceSubmission);
    }

    public Timer runsOf(String task) {
        return Timer.builder("priory.task.duration")
                .description("The time that workers spend in tasks")
                .tag("task", task)
                .register(registry);
    }
}
