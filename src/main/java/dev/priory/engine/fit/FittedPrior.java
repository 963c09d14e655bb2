package dev.priory.engine.fit;

import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.engine.smooth.NormalReport;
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
 * @param failedNodes the nodes at which some patient's simulation failed; null for a smooth prior
 * @param kernel the width of the components that one of the paper's methods weighed, if it weighed any
 * @param normal the one-component fit, for that and for a blend that rests on it
 */
public record FittedPrior(
        Method method,
        @Nullable String diagnosis,
        boolean recommended,
        PopulationPrior prior,
        @Nullable NodeStrategy strategy,
        double logLikelihood,
        @Nullable HeldOut heldOut,
        @Nullable Double optimalityGap,
        @Nullable Stop stop,
        int iterations,
        @Nullable Double gamma,
        @Nullable Map<String, Double> bandwidth,
        @Nullable Double information,
        @Nullable Integer failedNodes,
        @Nullable Double kernel,
        @Nullable List<BlendPart> parts,
        @Nullable NormalReport normal,
        Map<String, Summary> parameters,
        @Nullable ValidationReport validation,
        List<Warning> warnings) {

    /** {@code method} is one of the estimation, or one of the constants here. */
    public record BlendPart(String method, double weight) {
        /** In the blend of a diagnosis: the prior of the whole population. */
        public static final String POPULATION = "POPULATION";

        /** Two normal groups that differ in their means alone. */
        public static final String TWO_GROUPS = "TWO_GROUPS";
    }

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
