package dev.priory.testing;

import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.Progress;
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
