package dev.priory.estimation;

import dev.priory.population.Populations;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** A worker's dealings with an estimation's row. Those that take an attempt do nothing unless it is the current one. */
@Service
@Transactional
public class Attempts {
    private static final Logger LOG = LoggerFactory.getLogger(Attempts.class);

    private final EstimationRepository estimations;
    private final Populations populations;
    private final Snapshots snapshots;
    private final Samplings samplings;
    private final PatientMentions mentions;
    private final JobMeters meters;
    private final JsonMapper json;

    Attempts(
            EstimationRepository estimations,
            Populations populations,
            Snapshots snapshots,
            Samplings samplings,
            PatientMentions mentions,
            JobMeters meters,
            JsonMapper json) {
        this.estimations = estimations;
        this.populations = populations;
        this.snapshots = snapshots;
        this.samplings = samplings;
        this.mentions = mentions;
        this.meters = meters;
        this.json = json;
    }

    public Optional<Attempt> claim(UUID estimationId) {
        return estimations.findLockedById(estimationId).flatMap(estimation -> estimation.claim(json));
    }

    public boolean isOpen(UUID estimationId) {
        return estimations
                .findById(estimationId)
                .filter(estimation -> estimation.status().isOpen())
                .isPresent();
    }

    /** {@code order} queues the samplings, in the transaction that stores the workload. */
    public boolean plan(Attempt attempt, Workload workload, Runnable order) {
        return ifCurrent(attempt, estimation -> {
            estimation.plan(json.writeValueAsString(workload));
            order.run();
        });
    }

    /** False once the estimation was cancelled, deleted or taken over. */
    public boolean report(Attempt attempt, EstimationProgress progress) {
        return ifCurrent(attempt, estimation -> estimation.report(progress));
    }

    /** {@code store} writes the priors, in the transaction that ends the estimation. */
    public boolean publish(Attempt attempt, Supplier<Outcome> store) {
        // The population first, which is the order in which its deletion takes the two rows.
        populations.lock(attempt.populationId());
        return ifCurrent(attempt, estimation -> {
            Outcome outcome = store.get().reworded(warning -> mentions.hide(estimation.getId(), warning));
            estimation.succeed(json.writeValueAsString(outcome));
            ended(estimation);
        });
    }

    public boolean fail(Attempt attempt, Failure reason) {
        return ifCurrent(attempt, estimation -> fail(estimation, reason));
    }

    /** Fails the estimation, if it still wants this sampling. */
    public void abort(SamplingId sampling, Failure reason) {
        estimations
                .findLockedById(sampling.estimationId())
                .filter(estimation -> samplings.isWanted(sampling))
                .ifPresent(estimation -> fail(estimation, reason));
    }

    /** The fit is to start anew, later or elsewhere. {@code fraction} is the work that stays done. */
    public boolean handBack(Attempt attempt, Workload workload, double fraction) {
        return ifCurrent(attempt, estimation -> {
            estimation.plan(json.writeValueAsString(workload));
            estimation.pause(fraction);
        });
    }

    /** To be called in the transaction that ends an estimation. */
    void ended(EstimationEntity estimation) {
        snapshots.release(estimation.getId());
        meters.ended(estimation.status(), Duration.between(estimation.createdAt(), Instant.now()));
        LOG.info("Estimation {} ends as {}", estimation.getId(), estimation.status());
    }

    private void fail(EstimationEntity estimation, Failure reason) {
        estimation.fail(mentions.hide(estimation.getId(), reason.reason(), reason.patients()));
        ended(estimation);
    }

    private boolean ifCurrent(Attempt attempt, Consumer<EstimationEntity> step) {
        Optional<EstimationEntity> current =
                estimations.findLockedById(attempt.estimationId()).filter(e -> e.isCurrent(attempt));
        current.ifPresent(step);
        return current.isPresent();
    }
}
