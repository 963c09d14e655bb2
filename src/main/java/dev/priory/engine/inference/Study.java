package dev.priory.engine.inference;

import dev.priory.engine.model.ParameterSpace;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.sampling.Streams;
import dev.priory.engine.sampling.UnitCube;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.List;

/** A cohort, its nodes and their likelihoods: what all the methods work on. */
record Study(
        CohortForecasts forecasts,
        NodePlan plan,
        LikelihoodMatrix matrix,
        double errorScale,
        List<Split> folds,
        long seed) {
    static Study prepare(Cohort cohort, Plan request, Workers workers, Progress progress) {
        long seed = request.settings().seed();
        boolean fitScale = request.settings().fitErrorScale();
        ParameterSpace space = cohort.model.space();
        List<Split> folds = Split.folds(cohort, seed);
        progress.report("nodes", 0);
        double[][] points = request.strategy() == NodeStrategy.GRID
                ? UnitCube.grid(space, UnitCube.pointsPerAxis(request.nodeCount(), space.dimension()))
                : UnitCube.sobol(space.dimension(), request.nodeCount(), Streams.of(seed, "sobol"));
        boolean adaptive = request.strategy() == NodeStrategy.ADAPTIVE;
        NodePlan plan = adaptive
                ? new AdaptiveNodes(cohort, points, folds, fitScale, seed, workers, progress.part(0, 0.6))
                : new NodePlan.Fixed(UnitCube.toNodes(space, points, workers));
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

    Cohort cohort() {
        return forecasts.cohort;
    }

    int nodeCount() {
        return forecasts.nodes.length;
    }
}
