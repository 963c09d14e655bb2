package dev.priory.estimation.jobs;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.estimation.Attempt;
import dev.priory.estimation.ChainCounts;
import dev.priory.estimation.Outcome;
import dev.priory.estimation.Samplings;
import dev.priory.estimation.Snapshots;
import dev.priory.platform.Timestamps;
import dev.priory.population.StoredCohort;
import dev.priory.priors.ActivePrior;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.EstimationRequest;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import dev.priory.priors.Provenance;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;

/** The last step of an estimation: fit the priors to its snapshot, and then store them. */
@Component
class Fitting {
    private static final int MOST_NAMED = 5;

    private final Samplings samplings;
    private final Priors priors;
    private final ActivePriors activePriors;

    Fitting(Samplings samplings, Priors priors, ActivePriors activePriors) {
        this.samplings = samplings;
        this.priors = priors;
        this.activePriors = activePriors;
    }

    /** Computes outside of any transaction, and returns the step that stores the result. */
    Supplier<Outcome> compute(
            Attempt attempt, CatalogModel model, Snapshots.Snapshot snapshot, Workers workers, Progress progress) {
        EstimationRequest request = attempt.request();
        StoredCohort cohort = snapshot.cohort();
        ChainCounts chains = snapshot.samples().isEmpty() ? null : samplings.counts(attempt.estimationId());
        UUID activeId = activePriors
                .find(attempt.populationId())
                .map(ActivePrior::priorId)
                .orElse(null);
        EstimationResult result = Estimator.estimateFromSamples(
                model.model(),
                cohort.subjects(),
                snapshot.samples(),
                request.toSettings(),
                activeId == null ? null : priors.load(activeId),
                workers,
                progress);
        Provenance provenance = Provenance.of(model, cohort, request);
        var warnings = new ArrayList<>(result.warnings());
        int deleted = attempt.patients() - cohort.subjects().size();
        if (deleted > 0) {
            warnings.add(new Warning(
                    WarningCode.PATIENTS_DELETED,
                    deleted + " of the patients were deleted after the submission, and play no part."));
        }
        if (!snapshot.doubted().isEmpty()) {
            warnings.add(incomplete(snapshot.doubted()));
        }
        return () -> {
            UUID recommendedId = store(attempt, model, result, provenance);
            boolean activate = Objects.requireNonNullElseGet(
                    request.activate(),
                    () -> activePriors.giveWayTo(
                            attempt.populationId(), result.recommended().method()));
            if (activate) {
                activePriors.activate(attempt.populationId(), recommendedId);
            }
            return new Outcome(recommendedId, activate, activeId, result.comparison(), chains, warnings);
        };
    }

    private static Warning incomplete(List<String> doubted) {
        String named = doubted.stream()
                .limit(MOST_NAMED)
                .map(id -> "patient '" + id + "'")
                .collect(Collectors.joining(", "));
        return new Warning(
                        WarningCode.RECORDS_INCOMPLETE,
                        "For " + doubted.size()
                                + " of the patients, something that an EHR sent is missing from the record or speaks against it, as for "
                                + named
                                + ". The records were used as they are, and a missing dose distorts a prior. A prediction for such a patient says what is missing.")
                .naming(doubted.stream().limit(MOST_NAMED).toList());
    }

    /** Returns the id of the population's recommended prior. */
    private UUID store(Attempt attempt, CatalogModel model, EstimationResult result, Provenance provenance) {
        Instant now = Timestamps.now();
        var ids = new ArrayList<UUID>();
        for (FittedPrior fit : result.priors()) {
            PriorSummary summary = PriorSummary.fitted(
                    attempt.populationId(), attempt.estimationId(), model.spec().published(), fit, provenance, now);
            priors.add(summary, ids.size(), fit.prior(), fit.validation());
            ids.add(summary.id());
        }
        return ids.get(result.priors().indexOf(result.recommended()));
    }
}
