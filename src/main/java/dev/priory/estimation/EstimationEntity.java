package dev.priory.estimation;

import dev.priory.platform.Stored;
import dev.priory.platform.Timestamps;
import dev.priory.platform.web.ApiException;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** An estimation's state, and the steps between its states. Each step is taken with the row locked. */
@Entity
@Table(name = "estimation")
class EstimationEntity extends Stored<UUID> {
    /** An estimation that keeps killing its process, for instance by its memory, must not do so for ever. */
    static final int MAX_LOST_ATTEMPTS = 5;

    @Id
    private UUID id;

    private String populationId;
    private String request;

    @Enumerated(EnumType.STRING)
    private EstimationStatus status = EstimationStatus.QUEUED;

    private int attempt;
    private int lostAttempts;
    private String stage = "queued";
    private double fraction;
    private @Nullable String outcome;
    private @Nullable String error;
    private @Nullable Instant startedAt;
    private @Nullable Instant finishedAt;

    @SuppressWarnings("NullAway.Init")
    protected EstimationEntity() {}

    EstimationEntity(String populationId, String request) {
        this.id = UUID.randomUUID();
        this.populationId = populationId;
        this.request = request;
    }

    @Override
    public UUID getId() {
        return id;
    }

    /** A new attempt, which supersedes any other; or nothing, where the estimation is over. */
    Optional<Attempt> claim() {
        if (status == EstimationStatus.RUNNING && ++lostAttempts >= MAX_LOST_ATTEMPTS) {
            fail(
                    "the estimation was cut off " + lostAttempts
                            + " times, as the service or its database stopped; if the service ran out of memory, ask for fewer nodes");
        }
        if (!status.isOpen()) {
            return Optional.empty();
        }
        status = EstimationStatus.RUNNING;
        startedAt = Timestamps.now();
        report(new EstimationProgress("starting", 0));
        return Optional.of(new Attempt(id, ++attempt, populationId, request));
    }

    boolean hasSucceeded() {
        return status == EstimationStatus.SUCCEEDED;
    }

    boolean isCurrent(Attempt candidate) {
        return status == EstimationStatus.RUNNING && attempt == candidate.number();
    }

    void report(EstimationProgress progress) {
        stage = progress.stage();
        fraction = progress.fraction();
    }

    void requeue() {
        status = EstimationStatus.QUEUED;
        startedAt = null;
        report(new EstimationProgress("queued", 0));
    }

    void succeed(String result) {
        outcome = result;
        report(new EstimationProgress("done", 1));
        finish(EstimationStatus.SUCCEEDED);
    }

    void fail(String reason) {
        error = reason;
        finish(EstimationStatus.FAILED);
    }

    void cancel() {
        if (status.isOpen()) {
            finish(EstimationStatus.CANCELLED);
        } else if (status != EstimationStatus.CANCELLED) {
            throw ApiException.conflict("", "the estimation has ended already, with the status " + status);
        }
    }

    private void finish(EstimationStatus end) {
        status = end;
        finishedAt = Timestamps.now();
    }

    Estimation describe(JsonMapper json, List<PriorSummary> priors) {
        Outcome result = outcome == null ? Outcome.NONE : json.readValue(outcome, Outcome.class);
        return new Estimation(
                id,
                populationId,
                status,
                new EstimationProgress(stage, fraction),
                json.readValue(request, EstimationRequest.class),
                priors,
                result.recommendedPriorId(),
                result.activated(),
                result.comparedPriorId(),
                result.comparison(),
                result.warnings(),
                error,
                createdAt(),
                startedAt,
                finishedAt);
    }
}
