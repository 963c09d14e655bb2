package dev.priory.priors;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What to estimate. Whatever is left out is chosen for the model and the cohort. */
@Schema(example = "{\"seed\": 1}")
public record EstimationRequest(
        @Schema(description = "NON_INFORMATIVE always comes too") @Nullable
        List<Method> methods,

        @Nullable NodeSettings nodes,

        @Schema(description = "Exactly this many steps from equal weights. Left out: to convergence") @Nullable
        Integer iterations,

        @Schema(description = "The weight of MPLE's penalty. Left out: by cross-validation") @Nullable
        Double gamma,

        @Schema(description = "DS_MLE's kernel sd for each observable. Left out: by cross-validation") @Nullable
        Map<String, Double> bandwidth,

        @Nullable Boolean byDiagnosis,
        @Nullable Boolean fitErrorScale,
        @Schema(description = "Left out: 1") @Nullable Long seed,

        @Schema(description = "Serve the recommended priors at once. Left out: only if no prior is active yet")
        @Nullable
        Boolean activate) {
    private static final long USUAL_SEED = 1;

    /** Generated Java clients send an empty list or map for one that was never set. */
    public EstimationRequest {
        methods = methods == null || methods.isEmpty() ? null : methods;
        bandwidth = bandwidth == null || bandwidth.isEmpty() ? null : bandwidth;
    }

    public record NodeSettings(
            @Nullable NodeStrategy strategy,
            @Nullable Integer count,

            @Schema(description = "The steps of each Markov chain. Giving them implies POSTERIOR_SAMPLES") @Nullable
            Integer steps) {}

    public EstimationSettings toSettings() {
        return new EstimationSettings(
                methods,
                nodes == null ? null : nodes.strategy(),
                nodes == null ? null : nodes.count(),
                nodes == null ? null : nodes.steps(),
                iterations,
                gamma,
                bandwidth,
                Boolean.TRUE.equals(byDiagnosis),
                Boolean.TRUE.equals(fitErrorScale),
                seed == null ? USUAL_SEED : seed);
    }
}
