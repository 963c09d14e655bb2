package dev.priory.engine.fit;

import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request for priors. Whatever is null is chosen for the model and the cohort.
 *
 * @param nodeCount for a grid, the most points; for adaptive nodes, the Sobol points to start from
 * @param steps of each Markov chain, for posterior samples
 * @param iterations exactly this many steps from equal weights; null runs to convergence
 * @param bandwidth DS-MLE's kernel sd for each measured observable, on the scale of its error
 */
public record EstimationSettings(
        @Nullable List<Method> methods,
        @Nullable NodeStrategy strategy,
        @Nullable Integer nodeCount,
        @Nullable Integer steps,
        @Nullable Integer iterations,
        @Nullable Double gamma,
        @Nullable Map<String, Double> bandwidth,
        boolean byDiagnosis,
        boolean fitErrorScale,
        long seed,
        SmoothSettings smooth) {

    /** With the usual number of steps, and nothing said of smooth priors. */
    public EstimationSettings(
            @Nullable List<Method> methods,
            @Nullable NodeStrategy strategy,
            @Nullable Integer nodeCount,
            @Nullable Integer iterations,
            @Nullable Double gamma,
            @Nullable Map<String, Double> bandwidth,
            boolean byDiagnosis,
            boolean fitErrorScale,
            long seed) {
        this(
                methods,
                strategy,
                nodeCount,
                null,
                iterations,
                gamma,
                bandwidth,
                byDiagnosis,
                fitErrorScale,
                seed,
                SmoothSettings.USUAL);
    }

    public EstimationSettings with(SmoothSettings other) {
        return new EstimationSettings(
                methods,
                strategy,
                nodeCount,
                steps,
                iterations,
                gamma,
                bandwidth,
                byDiagnosis,
                fitErrorScale,
                seed,
                other);
    }

    boolean namesNodes() {
        return strategy != null || nodeCount != null || steps != null;
    }

    public static EstimationSettings defaults(long seed) {
        return new EstimationSettings(null, null, null, null, null, null, false, false, seed);
    }
}
