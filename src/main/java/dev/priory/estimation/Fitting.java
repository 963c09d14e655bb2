package dev.priory.estimation;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.inference.EstimationResult;
import dev.priory.engine.inference.Estimator;
import dev.priory.engine.inference.FittedPrior;
import dev.priory.engine.inference.Progress;
import dev.priory.engine.parallel.Workers;
import dev.priory.platform.Timestamps;
import dev.priory.population.Cohort;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** The work of an estimation: read the patients once, fit the priors, and then store them. */
@Component
class Fitting {
    private final Populations populations;
    private final Patients patients;
    private final Priors priors;
    private final ActivePriors activePriors;
    private final JsonMapper json;

    Fitting(Populations populations, Patients patients, Priors priors, ActivePriors activePriors, JsonMapper json) {
        this.populations = populations;
        this.patients = patients;
        this.priors = priors;
        this.activePriors = activePriors;
        this.json = json;
    }

    /** Computes outside of any transaction, and returns the step that stores the result. */
    Supplier<Outcome> compute(Attempt attempt, Workers workers, Progress progress) {
        EstimationRequest request = json.readValue(attempt.request(), EstimationRequest.class);
        CatalogModel model = populations.modelOf(attempt.populationId());
        Cohort cohort = patients.cohort(attempt.populationId());
        UUID activeId = activePriors
                .find(attempt.populationId())
                .map(ActivePrior::priorId)
                .orElse(null);
        EstimationResult result = Estimator.estimate(
                model.model(),
                cohort.subjects(),
                request.toSettings(),
                activeId == null ? null : priors.load(activeId),
                workers,
                progress);
        Provenance provenance = Provenance.of(model, cohort, request);
        return () -> {
            UUID recommendedId = store(attempt, result, provenance);
            boolean activate = Objects.requireNonNullElseGet(
                    request.activate(),
                    () -> activePriors.find(attempt.populationId()).isEmpty());
            if (activate) {
                activePriors.activate(attempt.populationId(), recommendedId);
            }
            return new Outcome(recommendedId, activate, activeId, result.comparison(), Warnings.of(result.warnings()));
        };
    }

    /** Returns the id of the population's recommended prior. */
    private UUID store(Attempt attempt, EstimationResult result, Provenance provenance) {
        Instant now = Timestamps.now();
        var ids = new ArrayList<UUID>();
        for (FittedPrior fit : result.priors()) {
            PriorSummary summary = PriorSummary.fitted(attempt, fit, provenance, now);
            priors.add(summary, ids.size(), fit.prior(), fit.validation());
            ids.add(summary.id());
        }
        return ids.get(result.priors().indexOf(result.recommended()));
    }
}
