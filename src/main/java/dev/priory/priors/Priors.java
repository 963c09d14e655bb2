package dev.priory.priors;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.model.spec.PublishedSpec;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.platform.web.TimeLimit;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.StoredCohort;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/** Stores priors, which never change afterwards, and reads them. */
@Service
public class Priors {
    private final PriorRepository priors;
    private final PriorContents contents;
    private final Populations populations;
    private final Patients patients;
    private final TimeLimit timeLimit;
    private final TransactionTemplate transaction;
    private final JsonMapper json;

    Priors(
            PriorRepository priors,
            PriorContents contents,
            Populations populations,
            Patients patients,
            TimeLimit timeLimit,
            TransactionTemplate transaction,
            JsonMapper json) {
        this.priors = priors;
        this.contents = contents;
        this.populations = populations;
        this.patients = patients;
        this.timeLimit = timeLimit;
        this.transaction = transaction;
        this.json = json;
    }

    public void add(PriorSummary summary, int position, PopulationPrior prior, @Nullable ValidationReport validation) {
        transaction.executeWithoutResult(status -> {
            priors.saveAndFlush(new PriorEntity(summary, position, json));
            contents.add(summary.id(), prior, validation);
        });
    }

    public PriorSummary importPrior(String populationId, PriorNodes numbers) {
        CatalogModel model = populations.modelOf(populationId);
        return store(populationId, model, PriorImport.read(model.model(), numbers), null);
    }

    /** Stores the prior of the population's model, if that is a published one. */
    Optional<PriorSummary> storePublished(String populationId) {
        CatalogModel model = populations.modelOf(populationId);
        return Optional.ofNullable(model.spec().published())
                .map(published -> store(populationId, model, SmoothPrior.own(model.model()), published));
    }

    private PriorSummary store(
            String populationId, CatalogModel model, PopulationPrior prior, @Nullable PublishedSpec published) {
        StoredCohort cohort = patients.cohort(populationId);
        PriorSummary summary =
                timeLimit.run(workers -> PriorSummary.imported(populationId, model, cohort, prior, published, workers));
        add(summary, 0, prior, null);
        return summary;
    }

    public PriorSummary get(UUID id) {
        return priors.findById(id)
                .orElseThrow(() -> ApiException.notFound("prior", id))
                .summary(json);
    }

    /** A 422 at {@code priorId} unless the prior is one of this population's. */
    public void requireIn(String populationId, UUID id) {
        if (!priors.existsByIdAndPopulationId(id, populationId)) {
            populations.require(populationId);
            throw new InvalidInputException("priorId", "the population '" + populationId + "' has no prior " + id);
        }
    }

    public PopulationPrior load(UUID id) {
        return contents.find(id, get(id).patients()).orElseThrow(() -> ApiException.notFound("prior", id));
    }

    public PriorNodes nodes(UUID id) {
        return PriorExport.nodes(space(id), load(id));
    }

    public PriorNodes export(UUID id) {
        return PriorExport.whole(space(id), load(id));
    }

    private ParameterSpace space(UUID id) {
        return populations.modelOf(get(id).population()).model().space();
    }

    public Optional<ValidationReport> findValidation(UUID id) {
        return contents.validation(id);
    }

    public ValidationReport validation(UUID id) {
        String reason =
                get(id).estimationId() == null ? "it was fitted elsewhere" : "no measured values could be held out";
        return contents.validation(id)
                .orElseThrow(() -> new ApiException(
                        HttpStatus.NOT_FOUND, "", "this prior has no validation report, because " + reason));
    }

    public PageOf<PriorSummary> list(String populationId, Paging paging) {
        populations.require(populationId);
        return PageOf.from(
                priors.findByPopulationId(populationId, paging.newestFirst()).map(prior -> prior.summary(json)));
    }

    /** Those that were fitted elsewhere, newest first. */
    public PageOf<PriorSummary> imported(String populationId, Paging paging) {
        return PageOf.from(priors.findByPopulationIdAndEstimationIdIsNull(populationId, paging.newestFirst())
                .map(prior -> prior.summary(json)));
    }

    public List<PriorSummary> ofEstimation(UUID estimationId) {
        return priors.findByEstimationIdOrderByPosition(estimationId).stream()
                .map(prior -> prior.summary(json))
                .toList();
    }

    public void delete(UUID id) {
        UUID estimationId = get(id).estimationId();
        if (estimationId != null) {
            throw ApiException.conflict(
                    "", "this prior is part of the estimation " + estimationId + "; delete that to delete its priors");
        }
        try {
            priors.deleteById(id);
        } catch (DataIntegrityViolationException inUse) {
            throw ApiException.conflict("", "this prior is active, or a recorded prediction rests on it");
        }
    }
}
