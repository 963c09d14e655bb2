package dev.priory.engine.nodes;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.ErrorScale;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sobol points, and nodes placed by the data. The placing is done anew for each fold from its training patients, and
 * each fit sees only the Sobol points and its own additions, so nothing leaks from the held-out patients.
 */
public final class AdaptiveNodes implements NodePlan {
    /** With fewer effective Sobol points than this for the median patient, every method needs the placed nodes. */
    private static final double ENOUGH_EFFECTIVE_NODES = 50;

    /** Then the non-informative prior starts with the weight of this many patients. */
    private static final double BASELINE_PATIENTS = 2;

    private static final int MOST_SCALE_ROUNDS = 12;

    private final ErrorLaw error;

    private final double[][] nodes;
    private final int baseCount;
    private final boolean sparse;
    private final boolean settled;

    /** Where the additions of the whole cohort, and then of each fold, begin; and where the last end. */
    private final int[] bounds;

    public AdaptiveNodes(
            Cohort cohort,
            double[][] base,
            List<Split> folds,
            boolean fitErrorScale,
            long seed,
            Workers workers,
            Progress progress) {
        ParameterSpace space = cohort.model().space();
        double[][] baseNodes = UnitCube.toNodes(space, base, workers);
        var forecasts = new CohortForecasts(cohort, baseNodes);
        double scale = fitErrorScale ? ErrorScale.fit(forecasts, workers) : 1;
        var seen = new ArrayList<double[]>();
        SupportSearch refiner;
        SupportSearch.Support support;
        for (int round = 0; ; round++) {
            refiner = new SupportSearch(
                    cohort,
                    base,
                    forecasts.matrix(new ErrorLaw(scale), workers, Progress.NONE),
                    new ErrorLaw(scale),
                    seed,
                    workers);
            progress.report("nodes", 0.2);
            support = refiner.refine(Split.whole(cohort), seen, SupportSearch.Effort.FINAL);
            if (!fitErrorScale || round == MOST_SCALE_ROUNDS) {
                break;
            }
            seen.addAll(List.of(support.points()));
            double next = ErrorScale.fit(
                    new CohortForecasts(cohort, UnitCube.toNodes(space, seen.toArray(double[][]::new), workers)),
                    workers);
            if (Math.abs(Math.log(next / scale)) < 0.003) {
                break;
            }
            scale = next;
        }
        error = new ErrorLaw(scale);
        settled = support.settled();
        baseCount = base.length;
        sparse = refiner.typicalEffectiveNodes() < ENOUGH_EFFECTIVE_NODES;

        var all = new ArrayList<>(List.of(baseNodes));
        bounds = new int[folds.size() + 2];
        for (int fold = Split.WHOLE; fold < folds.size(); fold++) {
            Split split = fold == Split.WHOLE ? Split.whole(cohort) : folds.get(fold);
            SupportSearch.Support own =
                    fold == Split.WHOLE ? support : refiner.refine(split, List.of(), SupportSearch.Effort.FOLD);
            bounds[fold + 1] = all.size();
            all.addAll(List.of(UnitCube.toNodes(space, own.points(), workers)));

            progress.report("nodes", 0.6 + 0.4 * (fold + 2) / (folds.size() + 1));
        }
        bounds[folds.size() + 1] = all.size();

        nodes = all.toArray(double[][]::new);
    }

    /** About the most nodes that there can be in all. */
    public static long mostNodes(long baseCount, int patients) {
        return baseCount + (Split.FOLDS + 1) * (long) Math.min(patients, 1_000);
    }

    @Override
    public double[][] nodes() {
        return nodes;
    }

    @Override
    public double[] baseline() {
        double[] weights = new double[nodes.length];
        Arrays.fill(weights, 0, baseCount, 1.0 / baseCount);
        return weights;
    }

    /** The error that the nodes were placed under. */
    public ErrorLaw error() {
        return error;
    }

    /** Where the Sobol points are dense enough, the smooth methods do without the NPMLE's spikes. */
    @Override
    public double[] start(Split split) {
        return sparse ? startWithSpikes(split) : Vectors.normalised(baseline());
    }

    @Override
    public double[] startWithSpikes(Split split) {
        double[] weights = baseline();
        int from = bounds[split.fold() + 1];
        int to = bounds[split.fold() + 2];
        Arrays.fill(
                weights,
                from,
                to,
                sparse ? Vectors.sum(split.counts()) / BASELINE_PATIENTS / (to - from) : 1.0 / baseCount);

        return Vectors.normalised(weights);
    }

    @Override
    public List<Warning> warnings() {
        return settled
                ? List.of()
                : List.of(
                        new Warning(
                                WarningCode.NODES_NOT_SETTLED,
                                "The search for nodes ended on its budget while the likelihood was still rising. The optimality gaps hold for the nodes found."));
    }
}
