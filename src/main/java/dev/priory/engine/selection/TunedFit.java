package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Basis;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.PriorMethod;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import dev.priory.engine.weights.WeightFit;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * One method's weights on a basis: tuned by held-out patients, fitted to all, and refitted to resampled cohorts.
 *
 * @param refits none for a method that learns nothing from measured values
 */
public record TunedFit(CrossValidation.Trial trial, WeightFit fit, List<double[]> refits) {
    /** {@code refitCount} says how many refits to make of a fit. */
    public static TunedFit of(
            Basis basis,
            PriorMethod estimator,
            ToIntFunction<WeightFit> refitCount,
            Workers workers,
            Progress progress) {
        List<Tuning> ladder = estimator.tunings();
        Method method = ladder.get(0).method();
        progress.report("cross-validating " + method, 0);
        CrossValidation.Trial trial = CrossValidation.choose(
                basis, ladder, workers, done -> progress.report("cross-validating " + method, 0.6 * done));
        progress.report("fitting " + method, 0.6);
        Split whole = Split.whole(basis.cohort());
        Tuning.Solver solver = trial.tuning().solver().get();
        WeightFit fit = solver.fit(whole, null, Tuning.CERTIFIED, workers);
        if (!method.learns()) {
            return new TunedFit(trial, fit, List.of());
        }
        progress.report("bootstrapping " + method, 0.7);
        Tuning.Solver unsmoothed = estimator.unsmoothed();
        WeightFit spikes = method == Method.NPMLE ? fit : unsmoothed.fit(whole, null, Tuning.ROUGH, workers);
        return new TunedFit(
                trial,
                fit,
                Bootstrap.weights(
                        basis, solver, unsmoothed, fit, spikes.weights(), refitCount.applyAsInt(fit), workers));
    }

    public Method method() {
        return trial.tuning().method();
    }
}
