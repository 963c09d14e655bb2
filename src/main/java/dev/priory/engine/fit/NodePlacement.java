package dev.priory.engine.fit;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorScale;
import dev.priory.engine.likelihood.NormalError;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.nodes.AdaptiveNodes;
import dev.priory.engine.nodes.NodePlan;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.SampledNodes;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Places the nodes that a request asks for, and scores the cohort on them. */
public final class NodePlacement {
    private NodePlacement() {}

    /** {@code samples} are by patient id, and needed only for posterior samples. */
    public static Study study(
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
        var forecasts = new CohortForecasts(cohort, plan.nodes());
        NormalError error = plan instanceof AdaptiveNodes nodes
                ? nodes.error()
                : new NormalError(fitScale ? ErrorScale.fit(forecasts, workers) : 1);
        Progress scoring = progress.part(plan instanceof AdaptiveNodes ? 0.6 : 0, 1);
        return new Study(forecasts, plan, forecasts.matrix(error, workers, scoring), error, folds, seed);
    }
}
