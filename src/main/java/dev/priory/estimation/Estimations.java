package dev.priory.estimation;

import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.Populations;
import dev.priory.priors.EstimationRequest;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/** What clients do with estimations: submit, follow, cancel and delete them. */
@Service
public class Estimations {
    private final EstimationRepository estimations;
    private final Priors priors;
    private final Populations populations;
    private final Submissions submissions;
    private final Attempts attempts;
    private final Samplings samplings;
    private final PatientMentions mentions;
    private final TransactionTemplate transaction;
    private final JsonMapper json;

    Estimations(
            EstimationRepository estimations,
            Priors priors,
            Populations populations,
            Submissions submissions,
            Attempts attempts,
            Samplings samplings,
            PatientMentions mentions,
            TransactionTemplate transaction,
            JsonMapper json) {
        this.estimations = estimations;
        this.priors = priors;
        this.populations = populations;
        this.submissions = submissions;
        this.attempts = attempts;
        this.samplings = samplings;
        this.mentions = mentions;
        this.transaction = transaction;
        this.json = json;
    }

    /** With a key that was used before, returns that estimation as it stands now. */
    public Estimation submit(String populationId, EstimationRequest request, @Nullable String idempotencyKey) {
        return describe(submissions.submit(populationId, request, idempotencyKey));
    }

    /** The patients whose sampling has finished, in the order of their ids. */
    public PageOf<PatientChains> chains(UUID id, Paging paging) {
        if (!estimations.existsById(id)) {
            throw ApiException.notFound("estimation", id);
        }
        return samplings.finished(id, paging.byId());
    }

    public Estimation get(UUID id) {
        return describe(estimations.findById(id).orElseThrow(() -> ApiException.notFound("estimation", id)));
    }

    /** The moment whose patients a prior was made from. */
    public Instant cohortTime(PriorSummary prior) {
        return Optional.ofNullable(prior.estimationId())
                .flatMap(estimations::findById)
                .map(EstimationEntity::createdAt)
                .orElse(prior.createdAt());
    }

    public PageOf<Estimation> list(String populationId, Paging paging) {
        populations.require(populationId);
        return PageOf.from(estimations
                .findByPopulationId(populationId, paging.newestFirst())
                .map(this::describe));
    }

    /** Workers ask a few times a second whether their work is still wanted. */
    @Transactional
    public Estimation cancel(UUID id) {
        EstimationEntity estimation = locked(id);
        if (estimation.cancel()) {
            attempts.ended(estimation);
        }
        return describe(estimation);
    }

    /** Deletes its priors with it, or stops it if it still runs. */
    public void delete(UUID id) {
        try {
            transaction.executeWithoutResult(status -> estimations.delete(locked(id)));
        } catch (DataIntegrityViolationException inUse) {
            throw ApiException.conflict(
                    "", "one of this estimation's priors is active, or a recorded prediction rests on it");
        }
    }

    private EstimationEntity locked(UUID id) {
        return estimations.findLockedById(id).orElseThrow(() -> ApiException.notFound("estimation", id));
    }

    /** Priors are looked up only after success was seen, so an estimation never reads as running and has priors too. */
    private Estimation describe(EstimationEntity estimation) {
        return estimation.describe(
                json,
                estimation.status() == EstimationStatus.SUCCEEDED ? priors.ofEstimation(estimation.getId()) : List.of(),
                mentions);
    }
}
