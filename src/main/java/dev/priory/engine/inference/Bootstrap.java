package dev.priory.engine.inference;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.sampling.Streams;
import dev.priory.engine.weights.WeightFit;
import java.util.ArrayList;
import java.util.List;

/**
 * Refits a prior to cohorts drawn with replacement.
 *
 * <p>Smoothing moves a prior away from the truth in the same way for every such cohort, so refits at the chosen tuning
 * alone would be far too sure. They are spread over that tuning and the rougher ones that cross-validation tried.
 */
final class Bootstrap {
    private Bootstrap() {}

    /** The weights of each refit on the given nodes. */
    static float[][] weights(Study study, List<Recipe> recipes, WeightFit fitted, int[] nodes, Workers workers) {
        int fixedSteps = fitted.ending() == WeightFit.Ending.FIXED_STEPS ? fitted.iterations() : 0;
        long work = (long) study.cohort().size() * study.nodeCount() * Math.max(1, fixedSteps / 25);
        int count = work <= 500_000 ? 60 : work <= 50_000_000 ? 40 : 20;
        var samples = new ArrayList<float[]>();
        for (int r = 0; r < recipes.size(); r++) {
            int first = samples.size();
            Recipe.Solver solver = recipes.get(r).solver().get();
            samples.addAll(workers.map(count * (r + 1) / recipes.size() - first, i -> {
                Split split = Split.resampled(study.cohort(), Streams.of(study.seed(), "bootstrap " + (first + i)));
                return narrowed(
                        solver.fit(split, fitted.weights(), Recipe.ROUGH, workers)
                                .weights(),
                        nodes);
            }));
        }
        return samples.toArray(float[][]::new);
    }

    private static float[] narrowed(double[] weights, int[] nodes) {
        float[] kept = new float[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            kept[i] = weights[nodes[i]] < Float.MIN_NORMAL ? 0 : (float) weights[nodes[i]];
        }
        return kept;
    }
}
