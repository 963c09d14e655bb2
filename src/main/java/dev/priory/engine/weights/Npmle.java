package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/** The nonparametric maximum likelihood prior: the weights that maximise sum_m c_m log f_m. */
public final class Npmle {
    private Npmle() {}

    /**
     * Runs until max_k d_k - 1 is within the tolerance, which bounds the shortfall per unit of row weight.
     *
     * @param start any weights; a sparse solution of a similar problem saves most of the work
     * @param maxRounds the budget; tens of rounds are usual
     */
    public static WeightFit solve(Mixture mixture, double[] start, double tolerance, int maxRounds, Workers workers) {
        return Newton.solve(Objective.of(mixture), start, tolerance, maxRounds, workers);
    }
}
