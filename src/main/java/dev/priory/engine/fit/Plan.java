package dev.priory.engine.fit;

import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.nodes.SamplingPlan;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A request with its gaps filled. The choices depend on the model and the cohort's size alone, never on the machine. */
public record Plan(
        EstimationSettings settings,
        List<Method> methods,
        NodeStrategy strategy,
        int nodeCount,
        List<Warning> warnings) {
    static final int MOST_ADAPTIVE_PARAMETERS = 12;

    /** Default node counts shrink for large cohorts, to about this many likelihoods. */
    private static final long USUAL_ENTRIES = 20_000_000;

    /** Above this, DS-MLE's second matrix is made only on request. */
    private static final long LARGE_MATRIX = 100_000_000;

    public static Plan of(EstimationSettings settings, int dimension, int patients) {
        NodeStrategy strategy = Objects.requireNonNullElseGet(
                settings.strategy(),
                () -> dimension == 0
                        ? NodeStrategy.SOBOL
                        : dimension > MOST_ADAPTIVE_PARAMETERS || settings.steps() != null
                                ? NodeStrategy.POSTERIOR_SAMPLES
                                : NodeStrategy.ADAPTIVE);
        int count = dimension == 0
                ? 1
                : Objects.requireNonNullElse(settings.nodeCount(), usualCount(strategy, dimension, patients));
        var methods = EnumSet.of(Method.NON_INFORMATIVE);
        var warnings = new ArrayList<Warning>();
        if (settings.methods() != null) {
            methods.addAll(settings.methods());
        } else {
            methods.addAll(List.of(Method.NPMLE, Method.MPLE));
            if (settings.iterations() == null) {
                methods.add(Method.EARLY_STOPPED);
            }
            if ((long) count * patients <= LARGE_MATRIX || settings.bandwidth() != null) {
                methods.add(Method.DS_MLE);
            } else {
                warnings.add(
                        new Warning(
                                WarningCode.METHOD_LEFT_OUT,
                                "DS_MLE was left out, as it would double the memory of an estimation this large. Name it under methods to get it."));
            }
        }
        return new Plan(settings, List.copyOf(methods), strategy, count, warnings);
    }

    /** The usual steps depend on the model alone, so that chains stay usable as a cohort grows. */
    Optional<SamplingPlan> sampling(int dimension, int patients) {
        return strategy != NodeStrategy.POSTERIOR_SAMPLES
                ? Optional.empty()
                : Optional.of(new SamplingPlan(
                        Objects.requireNonNullElse(settings.steps(), Math.max(4_000, 1_000 * (dimension / 8))),
                        Math.max(1, nodeCount / Math.max(1, patients))));
    }

    private static int usualCount(NodeStrategy strategy, int dimension, int patients) {
        if (strategy == NodeStrategy.POSTERIOR_SAMPLES) {
            return Math.max(patients, Math.min(100 * patients, 8_000));
        }
        boolean adaptive = strategy == NodeStrategy.ADAPTIVE;
        int wanted = dimension == 1 ? 512 : dimension == 2 || adaptive ? 4_096 : 16_384;
        long affordable = USUAL_ENTRIES / Math.max(1, patients) / (adaptive ? 4 : 1);
        return (int) Math.min(wanted, Math.max(256, Long.highestOneBit(affordable)));
    }
}
