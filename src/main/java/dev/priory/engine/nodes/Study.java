package dev.priory.engine.nodes;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.fit.Plan;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorScale;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A cohort, its nodes and their likelihoods: what all the methods work on. */
public record Study(
        CohortForecasts forecasts,
        NodePlan plan,
        LikelihoodMatrix matrix,
        double errorScale,
        List<Split> folds,
        long seed) {
    /** {@code samples} are by patient id, and needed only for posterior samples. */
    public static Study prepare(
            Cohort cohort, Plan request, Map<String, PatientSamples> samples, Workers workers, Progress progress) {
        long seed = request.settings().seed();
        boolean fitScale = request.settings().fitErrorScale();
        ParameterSpace space = cohort.model().space();
        List<Split> folds = Split.folds(cohort, seed);
        progress.report("nodes", 0);
        Supplier<double[][]> sobol =
                () -> UnitCube.sobol(space.dimension(), request.nodeCount(), Streams.of(seed, "sobol"));
        NodePlan plan = switch (request.strategy()) {
            case GRID ->
                new NodePlan.Fixed(UnitCube.toNodes(
                        space,
                        UnitCube.grid(space, UnitCube.pointsPerAxis(request.nodeCount(), space.dimension())),
                        workers));
            case SOBOL -> new NodePlan.Fixed(UnitCube.toNodes(space, sobol.get(), workers));
            case ADAPTIVE ->
                new AdaptiveNodes(cohort, sobol.get(), folds, fitScale, seed, workers, progress.part(0, 0.6));
            case POSTERIOR_SAMPLES -> new SampledNodes(cohort, samples, seed, workers);
        };
        boolean adaptive = plan instanceof AdaptiveNodes;
        var forecasts = new CohortForecasts(cohort, plan.nodes());
        double scale = plan instanceof AdaptiveNodes nodes
                ? nodes.errorScale
                : fitScale ? ErrorScale.fit(forecasts, workers) : 1;
        return new Study(
                forecasts,
                plan,
                forecasts.matrix(scale, workers, progress.part(adaptive ? 0.6 : 0, 1)),
                scale,
                folds,
                seed);
    }

    public Cohort cohort() {
        return forecasts.cohort();
    }

    public int nodeCount() {
        return forecasts.nodes().length;
    }
}
