package dev.priory.engine.fit;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.errors.ErrorForm;
import dev.priory.engine.errors.ErrorSearch;
import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.errors.PatientPoints;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.ErrorScale;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.nodes.AdaptiveNodes;
import dev.priory.engine.nodes.NodePlan;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.SampledNodes;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.report.Progress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/** Places the nodes that a request asks for, and scores the cohort on them. */
public final class NodePlacement {
    /** How many of the likeliest nodes a patient keeps while the error is fitted. */
    private static final int ERROR_NODES = 32;

    private static final int MOST_ERROR_ROUNDS = 6;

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
        ErrorLaw error = plan instanceof AdaptiveNodes nodes
                ? nodes.error()
                : new ErrorLaw(fitScale ? ErrorScale.fit(forecasts, workers) : 1);
        if (request.learnsErrorOnNodes() && !folds.isEmpty()) {
            progress.report("errors", 0);
            error = learnError(
                    forecasts, plan, folds, request.settings().smooth().normal().error(), workers);
        }
        Progress scoring = progress.part(plan instanceof AdaptiveNodes ? 0.6 : 0, 1);
        return new Study(forecasts, plan, forecasts.matrix(error, workers, scoring), error, folds, seed);
    }

    /** Each patient is set against the nodes of the fold that never saw them. */
    private static ErrorLaw learnError(
            CohortForecasts forecasts, NodePlan plan, List<Split> folds, ErrorSettings settings, Workers workers) {
        Cohort cohort = forecasts.cohort();
        List<double[]> logWeights =
                folds.stream().map(fold -> Posterior.logs(plan.start(fold))).toList();
        Function<ErrorLaw, List<PatientPoints>> points = law -> {
            PatientPoints[] all = new PatientPoints[cohort.size()];
            forecasts.forRows(
                    cohort.allRows(),
                    workers,
                    (row, own) -> all[row] = new PatientPoints(own, logWeights.get(Split.foldOf(folds, row)))
                            .likeliest(cohort.likelihood(row, law), ERROR_NODES));
            return List.of(all);
        };
        if (!ErrorSearch.showsError(cohort) && !settings.asksToLearn()) {
            return ErrorLaw.STATED;
        }
        var search = new ErrorSearch(cohort, settings, folds, workers);
        ErrorLaw law = search.start(
                ErrorLaw.STATED,
                Objects.requireNonNullElse(settings.form(), ErrorForm.SCALED),
                points.apply(ErrorLaw.STATED));
        for (int round = 0; round < MOST_ERROR_ROUNDS; round++) {
            ErrorLaw before = law;
            law = search.step(law, points.apply(law));
            if (search.haveSameParts(before, law)) {
                break;
            }
        }
        return law;
    }
}
