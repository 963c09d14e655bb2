package dev.priory.engine.methods;

import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.ReferencePrior;
import dev.priory.engine.weights.WeightFit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reference prior: the weights that maximise I(w), the mutual information of parameters and measurements.
 *
 * <p>It sees the cohort's designs and no measured value, so it lives on the nodes that owe nothing to the data. As in
 * the paper, I is that of one patient's measurements, and not its limit for many repeats.
 */
public final class ReferenceMethod implements PriorMethod {
    private final NodeBasis basis;
    private final Study study;
    private final Information information;
    private final int[] columns;
    private final @Nullable Integer iterations;
    private final Workers workers;

    public ReferenceMethod(NodeBasis basis, @Nullable Integer iterations, Workers workers) {
        this.basis = basis;
        study = basis.study();
        this.iterations = iterations;
        this.workers = workers;
        columns = Vectors.positive(study.plan().baseline());
        information = columns.length == study.nodeCount()
                ? basis.information(Split.whole(study.cohort()))
                : DesignInformation.of(
                        new CohortForecasts(
                                study.cohort(), Vectors.select(study.plan().nodes(), columns)),
                        study.error(),
                        study.seed(),
                        workers);
    }

    /** What the baseline carries, to set beside the reference prior. */
    public double baselineInformation() {
        return information.value(equalWeights(), workers);
    }

    @Override
    public List<Tuning> tunings() {
        return List.of(new Tuning(Method.REFERENCE, null, null, this::solver));
    }

    @Override
    public Tuning.Solver unsmoothed() {
        return NpmleMethod.converged(basis, split -> study.plan().baseline());
    }

    private Tuning.Solver solver() {
        WeightFit fit = iterations != null
                ? ReferencePrior.steps(information, iterations, workers)
                : ReferencePrior.solve(information, equalWeights(), Tuning.CERTIFIED, Tuning.MOST_ROUNDS, workers);
        double[] weights = new double[study.nodeCount()];
        for (int i = 0; i < columns.length; i++) {
            weights[columns[i]] = fit.weights()[i];
        }
        var spread = new WeightFit(weights, 0, fit.information(), fit.gap(), fit.iterations(), fit.ending(), 0);
        return (split, near, tolerance, threads) -> spread;
    }

    private double[] equalWeights() {
        return Vectors.filled(columns.length, 1.0 / columns.length);
    }
}
