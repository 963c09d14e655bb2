package dev.priory.estimation;

import dev.priory.priors.EstimationRequest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One run of an estimation's task. The queue may start a second while the first still runs, and only the latest counts.
 *
 * @param patients how many there were at the submission
 * @param workload null until an attempt has worked it out
 */
public record Attempt(
        UUID estimationId,
        int number,
        String populationId,
        EstimationRequest request,
        int patients,
        @Nullable Workload workload) {}
