package dev.priory.testing;

import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.fit.SmoothSettings;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Progress;
import dev.priory.engine.smooth.NormalSettings;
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

    /** A prior that must be weights on nodes. */
    public static DiscretePrior nodes(FittedPrior fitted) {
        return (DiscretePrior) fitted.prior();
    }

    /** The one-component fit alone. */
    public static EstimationSettings normal(NormalSettings normal, long seed) {
        return new EstimationSettings(List.of(Method.NORMAL), null, null, null, null, null, false, false, seed)
                .with(new SmoothSettings(null, null, normal));
    }
}
