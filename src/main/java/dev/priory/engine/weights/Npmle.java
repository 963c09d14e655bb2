package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/** The nonparametric maximum likelihood prior: the weights that maximise sum_m c_m log f_m. */
public final class Npmle {
    /** With so many rows for each column, a sample of the rows finds the support first, at a fraction of the cost. */
    private static final int TALL = 100;

    private static final int SAMPLED_PER_COLUMN = 24;

    private Npmle() {}

    /**
     * Runs until max_k d_k - 1 is within the tolerance, which bounds the shortfall per unit of row weight.
     *
     * @param start any weights; a sparse solution of a similar problem saves most of the work
     * @param maxRounds the budget; tens of rounds are usual
     */
    public static WeightFit solve(Mixture mixture, double[] start, double tolerance, int maxRounds, Workers workers) {
        boolean tall = Weights.support(mixture.rowWeights()).length >= TALL * start.length
                && Weights.support(start).length > start.length / 2;
        double[] near = tall && maxRounds > 0
                ? Newton.solve(Objective.of(mixture.sampled(SAMPLED_PER_COLUMN)), start, tolerance, maxRounds, workers)
                        .weights()
                : start;
        return Newton.solve(Objective.of(mixture), near, tolerance, maxRounds, workers);
    }
}
