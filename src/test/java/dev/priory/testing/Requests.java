package dev.priory.testing;

import dev.priory.engine.inference.EstimationResult;
import dev.priory.engine.inference.EstimationSettings;
import dev.priory.engine.inference.Estimator;
import dev.priory.engine.inference.FittedPrior;
import dev.priory.engine.inference.Method;
import dev.priory.engine.inference.NodeStrategy;
import dev.priory.engine.inference.Progress;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Subject;
import dev.priory.engine.parallel.Workers;
import java.util.List;

/** Estimations in the engine, for tests that care about few of the settings. */
public final class Requests {
    private Requests() {}

    public static EstimationSettings settings(NodeStrategy strategy, Integer count, Method... methods) {
        return new EstimationSettings(
                methods.length == 0 ? null : List.of(methods), strategy, count, null, null, null, false, false, 1);
    }

    public static EstimationResult run(Model model, List<Subject> subjects, EstimationSettings settings) {
        return Estimator.estimate(model, subjects, settings, null, Workers.allCores(), Progress.NONE);
    }

    public static FittedPrior prior(EstimationResult result, Method method) {
        return result.priors().stream()
                .filter(prior -> prior.method() == method)
                .findFirst()
                .orElseThrow();
    }
}
