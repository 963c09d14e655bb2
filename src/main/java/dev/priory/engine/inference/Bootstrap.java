package dev.priory.engine.inference;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.sampling.Streams;

/** Refits a prior to cohorts drawn with replacement, with its nodes and its tuning kept. */
final class Bootstrap {
    private Bootstrap() {}

    /** The weights of each refit on the given nodes. */
    static float[][] weights(
            Study study, Recipe.Solver solver, double[] fitted, int[] nodes, int fixedSteps, Workers workers) {
        long entries = (long) study.cohort().size() * study.nodeCount() * Math.max(1, fixedSteps / 25);
        int count = entries <= 1_000_000 ? 100 : entries <= 50_000_000 ? 40 : 20;
        return workers.map(count, sample -> {
                    Split split = Split.resampled(study.cohort(), Streams.of(study.seed(), "bootstrap " + sample));
                    double[] weights =
                            solver.fit(split, fitted, Recipe.ROUGH, workers).weights();
                    float[] kept = new float[nodes.length];
                    for (int i = 0; i < nodes.length; i++) {
                        kept[i] = weights[nodes[i]] < Float.MIN_NORMAL ? 0 : (float) weights[nodes[i]];
                    }
                    return kept;
                })
                .toArray(float[][]::new);
    }
}
