package dev.priory.priors;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.spec.PublishedSpec;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.smooth.NormalReport;
import dev.priory.platform.Timestamps;
import dev.priory.population.StoredCohort;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A stored prior without its nodes. Log-likelihoods are sums over patients, with all constants. */
@Schema(name = "Prior")
public record PriorSummary(
        UUID id,
        String population,
        @Nullable UUID estimationId,

        @Schema(description = "An estimation's method, or IMPORTED")
        String method,

        @Schema(description = "Left out for a prior of the whole population") @Nullable
        String diagnosis,

        @Schema(description = "Whether its estimation recommends it for its diagnosis, or for the population")
        boolean recommended,

        @Schema(description = "The patients with measurements that the log-likelihoods sum over")
        int patients,

        @Nullable Double logLikelihood,
        @Nullable Double heldOutLogLikelihood,
        @Nullable Double heldOutStandardError,

        @Schema(description = "How far below the best held-out log-likelihood of its estimation and diagnosis")
        @Nullable
        Double heldOutBehindBest,

        @Nullable Double heldOutBehindBestStandardError,

        @Schema(description = "Bounds the shortfall of the method's objective, per patient") @Nullable
        Double optimalityGap,

        FittedPrior.@Nullable Stop stop,
        @Nullable Integer iterations,
        @Nullable Double gamma,
        @Nullable Map<String, Double> bandwidth,

        @Schema(description = "The mutual information of parameters and measurements, in nats") @Nullable
        Double information,

        double errorScale,
        @Nullable Map<String, ObservableError> error,
        double temperature,
        @Nullable NodeStrategy nodeStrategy,
        int nodeCount,
        @Nullable Integer failedNodes,
        @Nullable Boolean smooth,
        @Nullable Double kernel,
        @Nullable List<FittedPrior.BlendPart> parts,
        @Nullable NormalReport normal,
        @Nullable PublishedSpec published,
        Map<String, Summary> parameters,
        List<Warning> warnings,
        Provenance provenance,
        Instant createdAt) {

    public static PriorSummary fitted(
            String populationId,
            UUID estimationId,
            @Nullable PublishedSpec published,
            FittedPrior fit,
            Provenance provenance,
            Instant createdAt) {
        Optional<FittedPrior.HeldOut> heldOut = Optional.ofNullable(fit.heldOut());
        return new PriorSummary(
                UUID.randomUUID(),
                populationId,
                estimationId,
                fit.method().name(),
                fit.diagnosis(),
                fit.recommended(),
                fit.prior().patients(),
                fit.logLikelihood(),
                heldOut.map(FittedPrior.HeldOut::logLikelihood).orElse(null),
                heldOut.map(FittedPrior.HeldOut::standardError).orElse(null),
                heldOut.map(FittedPrior.HeldOut::behindBest).orElse(null),
                heldOut.map(FittedPrior.HeldOut::behindBestStandardError).orElse(null),
                fit.optimalityGap(),
                fit.stop(),
                fit.iterations(),
                fit.gamma(),
                fit.bandwidth(),
                fit.information(),
                fit.prior().error().scale(),
                sizes(fit.prior()),
                fit.prior().temperature(),
                fit.strategy(),
                fit.prior().pointCount(),
                fit.failedNodes(),
                smooth(fit.prior()),
                fit.kernel(),
                fit.parts(),
                fit.normal(),
                fit.method() == Method.NON_INFORMATIVE ? published : null,
                fit.parameters(),
                fit.warnings(),
                provenance,
                createdAt);
    }

    /** Scores a prior from elsewhere on the cohort. With {@code published}, it is the model's own. */
    static PriorSummary imported(
            String populationId,
            CatalogModel model,
            StoredCohort cohort,
            PopulationPrior prior,
            @Nullable PublishedSpec published,
            Workers workers) {
        List<Subject> measured = cohort.subjects().stream()
                .filter(subject -> !subject.measurements().isEmpty())
                .toList();
        Double logLikelihood =
                measured.isEmpty() ? null : Estimator.logLikelihood(model.model(), prior, measured, workers);
        var warnings = new ArrayList<>(prior.caveats());
        if (logLikelihood != null && !Double.isFinite(logLikelihood)) {
            logLikelihood = null;
            warnings.add(
                    new Warning(
                            WarningCode.PATIENT_RULED_OUT,
                            "Some patient's measurements are impossible at every node of this prior, so it has no log-likelihood."));
        }
        return new PriorSummary(
                UUID.randomUUID(),
                populationId,
                null,
                published == null ? "IMPORTED" : Method.NON_INFORMATIVE.name(),
                null,
                false,
                measured.size(),
                logLikelihood,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                prior.error().scale(),
                sizes(prior),
                prior.temperature(),
                null,
                prior.pointCount(),
                null,
                smooth(prior),
                null,
                null,
                null,
                published,
                Estimator.summaries(model.model(), prior),
                warnings,
                Provenance.of(model, cohort, null),
                Timestamps.now());
    }

    private static @Nullable Map<String, ObservableError> sizes(PopulationPrior prior) {
        return prior.error().learned().isEmpty() ? null : prior.error().learned();
    }

    private static @Nullable Boolean smooth(PopulationPrior prior) {
        return prior instanceof SmoothPrior ? Boolean.TRUE : null;
    }
}
