package dev.priory.estimation;

import com.github.kagkarlsson.scheduler.Scheduler;
import dev.priory.engine.inference.Estimator;
import dev.priory.engine.model.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import java.util.List;
import java.util.UUID;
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
    private final Patients patients;
    private final Scheduler queue;
    private final TransactionTemplate transaction;
    private final JsonMapper json;

    Estimations(
            EstimationRepository estimations,
            Priors priors,
            Populations populations,
            Patients patients,
            Scheduler queue,
            TransactionTemplate transaction,
            JsonMapper json) {
        this.estimations = estimations;
        this.priors = priors;
        this.populations = populations;
        this.patients = patients;
        this.queue = queue;
        this.transaction = transaction;
        this.json = json;
    }

    /** Refuses a request that is bound to fail. Otherwise the estimation and its task are stored together. */
    public Estimation submit(String populationId, EstimationRequest request) {
        InvalidInputException.throwIfAny(Estimator.check(
                populations.modelOf(populationId).model(),
                patients.cohort(populationId).subjects(),
                request.toSettings(),
                Runtime.getRuntime().maxMemory()));
        var estimation = new EstimationEntity(populationId, json.writeValueAsString(request));
        transaction.executeWithoutResult(status -> {
            estimations.saveAndFlush(estimation);
            queue.scheduleIfNotExists(EstimationQueue.taskFor(estimation.getId()));
        });
        queue.triggerCheckForDueExecutions();
        return describe(estimation);
    }

    public Estimation get(UUID id) {
        return describe(estimations.findById(id).orElseThrow(() -> ApiException.notFound("estimation", id)));
    }

    public PageOf<Estimation> list(String populationId, Paging paging) {
        populations.require(populationId);
        return PageOf.from(estimations
                .findByPopulationId(populationId, paging.newestFirst())
                .map(this::describe));
    }

    /** The worker learns of it from its next report of progress. */
    @Transactional
    public Estimation cancel(UUID id) {
        EstimationEntity estimation = locked(id);
        estimation.cancel();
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
                json, estimation.hasSucceeded() ? priors.ofEstimation(estimation.getId()) : List.of());
    }
}
