package dev.priory.engine.fit;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Marginals;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.selection.Scores;
import dev.priory.engine.selection.TunedFit;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.engine.smooth.NormalReport;
import dev.priory.engine.weights.WeightFit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A prior before it is compared with the others of its group.
 *
 * @param heldOut empty for a cohort without folds
 */
record Draft(
        Method method,
        PopulationPrior prior,
        Scores heldOut,
        double logLikelihood,
        @Nullable ValidationReport validation,
        Solution solution,
        Support support) {
    /** How the weights were found. */
    record Solution(
            @Nullable Tuning tuning,
            @Nullable Double gap,
            FittedPrior.@Nullable Stop stop,
            int iterations,
            @Nullable Double information,
            @Nullable List<FittedPrior.BlendPart> parts) {
        static final Solution NONE = new Solution(null, null, null, 0, null, null);

        static Solution of(TunedFit tuned) {
            Tuning tuning = tuned.trial().tuning();
            WeightFit fit = tuned.fit();
            boolean informed = tuning.method() == Method.REFERENCE || (tuning.gamma() != null && tuning.gamma() > 0);
            return new Solution(
                    tuning,
                    Math.min(fit.gap(), Double.MAX_VALUE),
                    FittedPrior.Stop.valueOf(fit.ending().name()),
                    fit.iterations(),
                    informed ? fit.information() : null,
                    null);
        }

        static Solution blend(List<String> methods, double[] shares) {
            return new Solution(
                    null,
                    null,
                    null,
                    0,
                    null,
                    IntStream.range(0, shares.length)
                            .mapToObj(p -> new FittedPrior.BlendPart(methods.get(p), shares[p]))
                            .toList());
        }
    }

    /** What the weights lie on: nodes, or normal distributions. */
    record Support(
            @Nullable NodeStrategy strategy,
            @Nullable Integer failedNodes,
            @Nullable Double kernel,
            @Nullable NormalReport normal) {}

    Draft withInformation(@Nullable Double information) {
        return new Draft(
                method,
                prior,
                heldOut,
                logLikelihood,
                validation,
                new Solution(
                        solution.tuning, solution.gap, solution.stop, solution.iterations, information, solution.parts),
                support);
    }

    /** {@code best} is null without folds. */
    FittedPrior finish(ParameterSpace space, @Nullable String diagnosis, boolean recommended, @Nullable Scores best) {
        DiscretePrior points = prior.points(space);
        var marginals = new Marginals(space, points.nodes());
        var warnings = new ArrayList<>(prior.caveats());
        if (method != Method.NON_INFORMATIVE) {
            marginals.massOnBounds(points.weights(), method + " prior").ifPresent(warnings::add);
        }
        Scores lead = best == null ? null : best.minus(heldOut);
        Tuning tuning = solution.tuning;
        return new FittedPrior(
                method,
                diagnosis,
                recommended,
                prior,
                support.strategy,
                Math.max(logLikelihood, -Double.MAX_VALUE),
                lead == null
                        ? null
                        : new FittedPrior.HeldOut(
                                heldOut.total(), heldOut.standardError(), lead.total(), lead.standardError()),
                solution.gap,
                solution.stop,
                solution.iterations,
                tuning == null ? null : tuning.gamma(),
                tuning == null ? null : tuning.bandwidth(),
                solution.information,
                support.failedNodes,
                support.kernel,
                solution.parts,
                support.normal,
                marginals.summaries(points.weights()),
                validation,
                warnings);
    }
}
