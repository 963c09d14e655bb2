package dev.priory.estimation;

import dev.priory.engine.fit.Comparison;
import dev.priory.engine.report.Warning;
import dev.priory.priors.EstimationRequest;
import dev.priory.priors.PriorSummary;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An estimation as clients see it. Its results are there once it has succeeded. */
public record Estimation(
        UUID id,
        String population,
        EstimationStatus status,
        EstimationProgress progress,
        EstimationRequest settings,
        List<PriorSummary> priors,

        @Schema(description = "The prior to serve for the whole population") @Nullable
        UUID recommendedPriorId,

        @Schema(description = "Whether the recommended priors were made active when the estimation ended") @Nullable
        Boolean activated,

        @Nullable UUID comparedPriorId,
        @Nullable Comparison comparison,

        @Schema(description = "Where the nodes are posterior samples") @Nullable
        ChainCounts chains,

        List<Warning> warnings,
        @Nullable String error,
        Instant createdAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt) {}
