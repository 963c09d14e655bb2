package dev.priory.engine.fit;

import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.methods.DesignInformation;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.SmoothedData;
import dev.priory.engine.nodes.AdaptiveNodes;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.nodes.SampledNodes;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Problems;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Finds what is wrong with a request before any work is done. */
final class RequestCheck {
    private static final int MOST_ITERATIONS = 1_000_000;
    private static final int FEWEST_STEPS = 100;
    private static final int MOST_STEPS = 100_000_000;
    private static final double MOST_GAMMA = 1e9;
    private static final int MOST_PATIENTS = 1_000_000;

    /** The share of the heap that an estimation may plan to use. The rest is the service's and the collector's. */
    private static final double HEAP_SHARE = 0.75;

    private final Problems problems = new Problems();

    private RequestCheck() {}

    static List<Problem> problems(Cohort cohort, EstimationSettings settings, long heapBytes) {
        var check = new RequestCheck();
        Integer count = settings.nodeCount();
        Integer iterations = settings.iterations();
        Double gamma = settings.gamma();
        check.problems.require(
                cohort.size() > 0, "", "the population has no patient with a measurement; import some first");
        check.problems.require(
                cohort.model().space().dimension() > 0
                        || cohort.model().fixedParameters().isEmpty(),
                "",
                "no parameter of the model has a prior, so there is nothing to estimate; add priors, and store it under a new id");
        check.problems.require(
                cohort.size() <= MOST_PATIENTS, "", "an estimation takes at most " + MOST_PATIENTS + " patients");
        check.problems.require(count == null || count >= 1, "nodes.count", "must be at least 1");
        check.problems.require(
                iterations == null || (iterations >= 0 && iterations <= MOST_ITERATIONS),
                "iterations",
                "must lie between 0 and " + MOST_ITERATIONS);
        check.problems.require(
                gamma == null || (gamma >= 0 && gamma <= MOST_GAMMA), "gamma", "must lie between 0 and 1e9");
        Integer steps = settings.steps();
        check.problems.require(
                steps == null || (steps >= FEWEST_STEPS && steps <= MOST_STEPS),
                "nodes.steps",
                "must lie between " + FEWEST_STEPS + " and " + MOST_STEPS);
        check.problems.require(
                steps == null || settings.strategy() == null || settings.strategy() == NodeStrategy.POSTERIOR_SAMPLES,
                "nodes.steps",
                "belongs to the strategy POSTERIOR_SAMPLES");
        if (settings.bandwidth() != null) {
            check.bandwidth(cohort, settings.bandwidth());
        }
        if (check.problems.isEmpty()) {
            Plan plan = Plan.of(settings, cohort);
            SmoothRequestCheck.problems(cohort, plan, (long) (HEAP_SHARE * heapBytes))
                    .forEach(check.problems::add);
            if (!plan.onNodes().isEmpty()) {
                check.nodes(cohort, plan, heapBytes);
            }
        }
        return check.problems.problems();
    }

    private void bandwidth(Cohort cohort, Map<String, Double> bandwidth) {
        Set<String> observables = cohort.model().observables().keySet();
        bandwidth.forEach((name, value) -> {
            problems.require(
                    observables.contains(name), "bandwidth." + name, Spelling.unknown("observable", name, observables));
            problems.require(value >= 0 && value <= 1e100, "bandwidth." + name, "must be a finite number, 0 or more");
        });
        cohort.measurements()
                .map(Measurement::observable)
                .distinct()
                .forEach(name -> problems.require(
                        bandwidth.containsKey(name),
                        "bandwidth." + name,
                        "is required: give a bandwidth for every measured observable, or for none"));
    }

    private void nodes(Cohort cohort, Plan plan, long heapBytes) {
        int dimension = cohort.model().space().dimension();
        if (plan.strategy() == NodeStrategy.GRID
                && dimension > 0
                && UnitCube.pointsPerAxis(plan.nodeCount(), dimension) < 2) {
            problems.require(
                    false,
                    "nodes.count",
                    "a grid over " + dimension + (dimension == 1 ? " parameter" : " parameters") + " needs at least 2^"
                            + dimension + " nodes; raise the count, or use SOBOL");
        }
        problems.require(
                plan.strategy() != NodeStrategy.ADAPTIVE
                        || (dimension > 0 && dimension <= Plan.MOST_ADAPTIVE_PARAMETERS),
                "nodes.strategy",
                "ADAPTIVE serves 1 to " + Plan.MOST_ADAPTIVE_PARAMETERS + " parameters, and this model has " + dimension
                        + "; leave the strategy out");
        if (plan.strategy() == NodeStrategy.POSTERIOR_SAMPLES) {
            problems.require(dimension > 0, "nodes.strategy", "a model without parameters has no posterior to sample");
            problems.require(
                    plan.nodeCount() >= cohort.size(),
                    "nodes.count",
                    "must be at least the number of patients, " + cohort.size());
        }
        long available = (long) (HEAP_SHARE * heapBytes);
        int fitting = 0;
        for (int step = 1 << 17; step > 0; step /= 2) {
            fitting += fitting + step <= DiscretePrior.mostNodes(dimension)
                            && bytes(cohort, plan, fitting + step) <= available
                    ? step
                    : 0;
        }
        if (plan.nodeCount() > fitting) {
            problems.require(
                    false,
                    "nodes.count",
                    String.format(
                            Locale.ROOT,
                            "%d patients x %d nodes need about %d MB, and %d MB of the heap is available to an estimation; at most %d nodes fit (a prior never has more than %d)",
                            cohort.size(),
                            plan.nodeCount(),
                            bytes(cohort, plan, plan.nodeCount()) >> 20,
                            available >> 20,
                            fitting,
                            DiscretePrior.mostNodes(dimension)));
        }
    }

    /** The heap in which a valid request just fits. */
    static long heapNeeded(Cohort cohort, EstimationSettings settings) {
        Plan plan = Plan.of(settings, cohort);
        return (long) Math.ceil(Math.max(
                        plan.onNodes().isEmpty() ? 0 : bytes(cohort, plan, plan.nodeCount()),
                        SmoothRequestCheck.bytes(cohort, plan))
                / HEAP_SHARE);
    }

    /** An upper estimate that never falls as the count rises. */
    private static long bytes(Cohort cohort, Plan plan, long count) {
        long nodes = plan.strategy() == NodeStrategy.ADAPTIVE
                ? AdaptiveNodes.mostNodes(count, cohort.size())
                : count + (plan.strategy() == NodeStrategy.POSTERIOR_SAMPLES ? SampledNodes.BASELINE_NODES : 0);
        long sites = cohort.batches().stream()
                .mapToLong(batch -> batch.sites().size())
                .sum();
        long widest = cohort.batches().stream()
                .mapToLong(batch -> batch.sites().size())
                .max()
                .orElse(0);
        long bytes = CohortForecasts.mostBytes(cohort.size() * nodes)
                + 8 * Math.min(2 * sites * nodes, CohortForecasts.KEPT_DOUBLES);
        // The batches in hand, with their sds and densities; then the nodes, and each method's folds and bootstrap.
        bytes += 8 * 8 * widest * nodes
                + nodes * (16 + 8L * cohort.model().space().dimension())
                + nodes * plan.onNodes().size() * 600;
        if (plan.onNodes().contains(Method.DS_MLE)) {
            bytes += CohortForecasts.mostBytes(Math.max(
                    cohort.size() * nodes,
                    Math.min(nodes * cohort.size() * SmoothedData.MOST_COPIES, SmoothedData.USUAL_ENTRIES)));
        }
        if (plan.onNodes().contains(Method.MPLE) || plan.onNodes().contains(Method.REFERENCE)) {
            bytes += 8 * nodes * DesignInformation.pseudoMeasurements(nodes);
        }
        return bytes;
    }
}
