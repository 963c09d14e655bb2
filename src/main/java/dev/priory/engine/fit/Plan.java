package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.nodes.SamplingPlan;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A request with its gaps filled. The choices depend on the model and the cohort's size alone, never on the machine.
 *
 * @param onNodes the priors that are weights on nodes
 * @param smooth those that have a density
 */
public record Plan(
        EstimationSettings settings,
        List<Method> onNodes,
        List<Method> smooth,
        NodeStrategy strategy,
        int nodeCount,
        List<Warning> warnings) {
    static final int MOST_ADAPTIVE_PARAMETERS = 12;

    /** Default node counts shrink for large cohorts, to about this many likelihoods. */
    private static final long USUAL_ENTRIES = 20_000_000;

    /** Above this, DS-MLE's second matrix is made only on request. */
    private static final long LARGE_MATRIX = 100_000_000;

    /** A smooth estimation keeps simulated points for every patient and measurement. */
    private static final int MOST_SMOOTH_PATIENTS = 10_000;

    private static final int MOST_SMOOTH_VALUES = 100_000;

    private static final List<Method> PAPERS = List.of(Method.NPMLE, Method.MPLE, Method.DS_MLE, Method.EARLY_STOPPED);

    public static Plan of(EstimationSettings settings, Cohort cohort) {
        int dimension = cohort.model().space().dimension();
        int patients = cohort.size();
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
        List<Method> named = Objects.requireNonNullElse(settings.methods(), List.of());
        Boolean asked = settings.smooth().kernel() != null
                ? Boolean.TRUE
                : settings.smooth().enabled();
        boolean asInPaper = !Boolean.TRUE.equals(asked) && (settings.namesNodes() || settings.iterations() != null);
        boolean blend = named.isEmpty() ? !asInPaper : named.contains(Method.BLEND);
        Optional<String> obstacle = obstacleToDensities(cohort);
        boolean kernels = asked != null ? asked : blend && !asInPaper && obstacle.isEmpty();
        var methods = EnumSet.of(Method.NON_INFORMATIVE);
        methods.addAll(named);
        var warnings = new ArrayList<Warning>();
        if (named.stream().allMatch(method -> method == Method.BLEND)) {
            methods.addAll(PAPERS);
            if (settings.iterations() != null) {
                methods.remove(Method.EARLY_STOPPED);
            }
            if (!kernels && (long) count * patients > LARGE_MATRIX && settings.bandwidth() == null) {
                methods.remove(Method.DS_MLE);
                warnings.add(
                        new Warning(
                                WarningCode.METHOD_LEFT_OUT,
                                "DS_MLE was left out, as it would double the memory of an estimation this large. Name it under methods to get it."));
            }
        }
        if (blend) {
            methods.addAll(kernels ? List.of(Method.NORMAL, Method.BLEND) : List.of(Method.BLEND));
            if (asked == null && !asInPaper && dimension > 0) {
                obstacle.ifPresent(reason -> warnings.add(new Warning(
                        WarningCode.METHOD_LEFT_OUT,
                        "The priors are weights on nodes, without covariate effects, because " + reason + ".")));
            }
        }
        boolean ownDensity = kernels || (!asInPaper && obstacle.isEmpty() && !Boolean.FALSE.equals(asked));
        Map<Boolean, List<Method>> isSmooth = methods.stream()
                .collect(Collectors.partitioningBy(method -> switch (method) {
                    case NON_INFORMATIVE -> ownDensity;
                    case NORMAL -> true;
                    case REFERENCE -> false;
                    case NPMLE, MPLE, DS_MLE, EARLY_STOPPED, BLEND -> kernels;
                }));
        return new Plan(
                settings,
                Objects.requireNonNull(isSmooth.get(false)),
                Objects.requireNonNull(isSmooth.get(true)),
                strategy,
                count,
                warnings);
    }

    /** Why no prior with a density can be fitted, if that is so. */
    static Optional<String> obstacleToDensities(Cohort cohort) {
        int dimension = cohort.model().space().dimension();
        if (dimension == 0 || dimension > MOST_ADAPTIVE_PARAMETERS) {
            return Optional.of("smooth priors serve 1 to " + MOST_ADAPTIVE_PARAMETERS
                    + " parameters, and this model has " + dimension);
        }
        return cohort.size() > MOST_SMOOTH_PATIENTS || cohort.measurements().count() > MOST_SMOOTH_VALUES
                ? Optional.of("smooth priors take at most " + MOST_SMOOTH_PATIENTS + " patients and "
                        + MOST_SMOOTH_VALUES + " measurements")
                : Optional.empty();
    }

    /** Whether a one-component fit is made. The covariate effects and the learned error come from it. */
    boolean fitsNormal() {
        return smooth.stream().anyMatch(Method::learns);
    }

    /** Whether the error is learned on posterior samples, by the patients whom they were not drawn for. */
    boolean learnsErrorOnNodes() {
        return strategy == NodeStrategy.POSTERIOR_SAMPLES
                && !onNodes.isEmpty()
                && !settings.fitErrorScale()
                && (onNodes.contains(Method.BLEND)
                        || settings.smooth().normal().error().asksToLearn());
    }

    /** The usual steps depend on the model alone, so that chains stay usable as a cohort grows. */
    Optional<SamplingPlan> sampling(int dimension, int patients) {
        return onNodes.isEmpty() || strategy != NodeStrategy.POSTERIOR_SAMPLES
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
