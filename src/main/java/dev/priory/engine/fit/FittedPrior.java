package dev.priory.engine.fit;

import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.selection.ValidationReport;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A prior and the evidence for it. Log-likelihoods are sums over patients, with all constants.
 *
 * @param diagnosis null for the whole population
 * @param recommended whether this is the one to serve for its diagnosis, or for the population
 * @param heldOut null for a cohort of one
 * @param optimalityGap bounds the shortfall of the method's objective, per patient; null for the baseline
 * @param information the mutual information of parameters and measurements in nats, where the method uses it, and
 * for the baseline beside a reference prior
 * @param failedNodes the nodes at which some patient's simulation failed
 */
public record FittedPrior(
        Method method,
        @Nullable String diagnosis,
        boolean recommended,
        DiscretePrior prior,
        NodeStrategy strategy,
        double logLikelihood,
        @Nullable HeldOut heldOut,
        @Nullable Double optimalityGap,
        @Nullable Stop stop,
        int iterations,
        @Nullable Double gamma,
        @Nullable Map<String, Double> bandwidth,
        @Nullable Double information,
        int failedNodes,
        Map<String, Summary> parameters,
        @Nullable ValidationReport validation,
        List<Warning> warnings) {

    /** Why the solver stopped. */
    public enum Stop {
        CONVERGED,
        OUT_OF_BUDGET,
        FIXED_STEPS
    }

    /**
     * The likelihood of patients under priors that were fitted without them.
     *
     * @param behindBest how far this prior is below the best of its estimation and diagnosis
     * @param behindBestStandardError the standard error of that difference, which pairs the patients
     */
    public record HeldOut(
            double logLikelihood, double standardError, double behindBest, double behindBestStandardError) {}
}
