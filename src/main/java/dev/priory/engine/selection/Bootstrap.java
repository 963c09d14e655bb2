package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Basis;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.weights.WeightFit;
import java.util.List;

/** Refits a prior to cohorts drawn with replacement. Every method sees the same cohorts. */
public final class Bootstrap {
    private Bootstrap() {}

    public static Split resample(Cohort cohort, long seed, int place) {
        return Split.resampled(cohort, Streams.of(seed, "bootstrap " + place));
    }

    /** How many refits a problem of this size can afford. */
    public static int count(int patients, int columns, WeightFit fitted) {
        int fixedSteps = fitted.ending() == WeightFit.Ending.FIXED_STEPS ? fitted.iterations() : 0;
        long work = (long) patients * columns * Math.max(1, fixedSteps / 25);
        return work <= 500_000 ? 60 : work <= 50_000_000 ? 40 : 20;
    }

    /** The weights of each refit, in the order of {@link Refits}. {@code tuned} is the solver that gave {@code fitted}. */
    public static List<double[]> weights(
            Basis basis,
            Tuning.Solver tuned,
            Tuning.Solver unsmoothed,
            WeightFit fitted,
            double[] spikes,
            int count,
            Workers workers) {
        return workers.map(count, i -> {
            Split split = resample(basis.cohort(), basis.seed(), i);
            return (Refits.isTuned(i)
                            ? tuned.fit(split, fitted.weights(), Tuning.ROUGH, workers)
                            : unsmoothed.fit(split, spikes, Tuning.ROUGH, workers))
                    .weights();
        });
    }
}
