package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** The paper's own basis: one matrix of likelihoods at nodes, which all folds share. */
public final class NodeBasis implements Basis {
    private final Study study;
    private final Workers workers;
    private final Supplier<Information> information;

    public NodeBasis(Study study, Workers workers) {
        this.study = study;
        this.workers = workers;
        information = new Lazy<>(() -> DesignInformation.of(study.forecasts(), study.error(), study.seed(), workers));
    }

    public Study study() {
        return study;
    }

    @Override
    public Cohort cohort() {
        return study.cohort();
    }

    @Override
    public List<Split> folds() {
        return study.folds();
    }

    @Override
    public long seed() {
        return study.seed();
    }

    @Override
    public LikelihoodMatrix matrix(Split split) {
        return study.matrix();
    }

    @Override
    public double[] start(Split split) {
        return study.plan().start(split);
    }

    @Override
    public double[] startWithSpikes(Split split) {
        return study.plan().startWithSpikes(split);
    }

    @Override
    public int fewestSteps() {
        return study.plan().fewestSteps();
    }

    @Override
    public Information information(Split split) {
        return information.get();
    }

    @Override
    public Function<Split, SmoothedData> smoothed(Map<String, Double> bandwidth) {
        var data = new SmoothedData(cohort(), study.nodeCount(), copies());
        study.forecasts()
                .forRows(
                        cohort().allRows(),
                        workers,
                        (row, forecasts) ->
                                data.set(row, data.logLikelihoods(row, forecasts, study.error(), bandwidth, seed())));
        return split -> data;
    }

    @Override
    public boolean isSmooth() {
        return false;
    }

    /** How many noisy copies of each patient the doubly smoothed MLE gets. Wild values and departures make each far dearer. */
    public int copies() {
        return Math.min(
                SmoothedData.copies(study.cohort().size(), study.nodeCount()),
                study.error().isPlain(study.cohort().model()) ? SmoothedData.MOST_COPIES : SmoothedData.FEW_COPIES);
    }
}
