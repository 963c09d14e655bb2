package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.weights.WeightFit;

/** Refits a prior to cohorts drawn with replacement. */
public final class Bootstrap {
    private Bootstrap() {}

    /** The weights of each refit on the given nodes. */
    public static Refits refits(
            Study study, Tuning tuning, Tuning.Solver unsmoothed, WeightFit fitted, int[] nodes, Workers workers) {
        int fixedSteps = fitted.ending() == WeightFit.Ending.FIXED_STEPS ? fitted.iterations() : 0;
        long work = (long) study.cohort().size() * study.nodeCount() * Math.max(1, fixedSteps / 25);
        int count = work <= 500_000 ? 60 : work <= 50_000_000 ? 40 : 20;
        Tuning.Solver tuned = tuning.solver().get();
        double[] spikes = tuning.method() == Method.NPMLE
                ? fitted.weights()
                : unsmoothed
                        .fit(Split.whole(study.cohort()), null, Tuning.ROUGH, workers)
                        .weights();
        return new Refits(workers.map(count, i -> {
                    Split split = Split.resampled(study.cohort(), Streams.of(study.seed(), "bootstrap " + i));
                    WeightFit refit = Refits.isTuned(i)
                            ? tuned.fit(split, fitted.weights(), Tuning.ROUGH, workers)
                            : unsmoothed.fit(split, spikes, Tuning.ROUGH, workers);
                    return narrowed(refit.weights(), nodes);
                })
                .toArray(float[][]::new));
    }

    private static float[] narrowed(double[] weights, int[] nodes) {
        float[] kept = new float[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            kept[i] = weights[nodes[i]] < Float.MIN_NORMAL ? 0 : (float) weights[nodes[i]];
        }
        return kept;
    }
}
