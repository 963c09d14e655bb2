package dev.priory.estimation;

import dev.priory.platform.Stored;
import dev.priory.platform.Timestamps;
import dev.priory.platform.web.ApiException;
import dev.priory.priors.EstimationRequest;
import dev.priory.priors.PriorSummary;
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
    @Id
    private UUID id;

    private String populationId;
    private String request;

    @Enumerated(EnumType.STRING)
    private EstimationStatus status = EstimationStatus.QUEUED;

    private int attempt;

    @SuppressWarnings("UnusedVariable") // Only queries read it.
    private @Nullable String idempotencyKey;

    private int patients;
    private @Nullable String workload;
    private String stage = "queued";
    private double fraction;
    private @Nullable String outcome;
    private @Nullable String error;
    private @Nullable Instant startedAt;
    private @Nullable Instant finishedAt;

    @SuppressWarnings("NullAway.Init")
    protected EstimationEntity() {}

    EstimationEntity(String populationId, String request, @Nullable String idempotencyKey) {
        this.id = UUID.randomUUID();
        this.populationId = populationId;
        this.request = request;
        this.idempotencyKey = idempotencyKey;
    }

    @Override
    public UUID getId() {
        return id;
    }

    EstimationStatus status() {
        return status;
    }

    EstimationRequest request(JsonMapper json) {
        return json.readValue(request, EstimationRequest.class);
    }

    void countPatients(int count) {
        patients = count;
    }

    /** A new attempt, which supersedes any other; or nothing, where the estimation is over. */
    Optional<Attempt> claim(JsonMapper json) {
        if (!status.isOpen()) {
            return Optional.empty();
        }
        attempt++;
        return Optional.of(new Attempt(
                id,
                attempt,
                populationId,
                request(json),
                patients,
                workload == null ? null : json.readValue(workload, Workload.class)));
    }

    boolean isCurrent(Attempt candidate) {
        return status.isOpen() && attempt == candidate.number();
    }

    void plan(String needs) {
        workload = needs;
    }

    void report(EstimationProgress progress) {
        if (status == EstimationStatus.QUEUED) {
            status = EstimationStatus.RUNNING;
            startedAt = Timestamps.now();
        }
        stage = progress.stage();
        fraction = progress.fraction();
    }

    void pause(double done) {
        if (status == EstimationStatus.RUNNING) {
            report(new EstimationProgress("waiting", done));
        }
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

    /** Returns whether this has ended it. */
    boolean cancel() {
        boolean open = status.isOpen();
        if (open) {
            finish(EstimationStatus.CANCELLED);
        } else if (status != EstimationStatus.CANCELLED) {
            throw ApiException.conflict("", "the estimation has ended already, with the status " + status);
        }
        return open;
    }

    private void finish(EstimationStatus end) {
        status = end;
        finishedAt = Timestamps.now();
    }

    /** {@code wording} turns a stored warning or error into what is shown. */
    Estimation describe(JsonMapper json, List<PriorSummary> priors, PatientMentions mentions) {
        Outcome result = outcome == null
                ? Outcome.NONE
                : json.readValue(outcome, Outcome.class).reworded(warning -> mentions.show(id, warning));
        return new Estimation(
                id,
                populationId,
                status,
                new EstimationProgress(stage, fraction),
                request(json),
                priors,
                result.recommendedPriorId(),
                result.activated(),
                result.comparedPriorId(),
                result.comparison(),
                result.chains(),
                result.warnings(),
                error == null ? null : mentions.show(id, error),
                createdAt(),
                startedAt,
                finishedAt);
    }
}
