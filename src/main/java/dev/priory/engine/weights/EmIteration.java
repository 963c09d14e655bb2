package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The step of Klebanov et al. (ZIB Report 16-57), which is EM for mixture weights: w_k becomes w_k d_k, where d_k is the
 * weighted mean of L_mk / f_m. It never lowers the likelihood, and a weight of zero stays zero. Not thread-safe.
 */
public final class EmIteration {
    private final LikelihoodOperator operator;
    private final double[] shares;
    private final double total;
    private final boolean[] allowed;
    private final double[] weights;
    private final double[] marginals;

    /** d at the current weights, once it was needed. The gap and the next step share it. */
    private double @Nullable [] score;

    private int steps;

    private EmIteration(LikelihoodOperator operator, double[] rowWeights, boolean[] allowed, double[] start) {
        this.operator = operator;
        this.total = Weights.checkedSum("row weights", rowWeights, operator.rows());
        this.shares = Weights.normalise(rowWeights.clone());
        this.allowed = allowed;
        this.weights = Weights.start(start, allowed);
        this.marginals = new double[operator.rows()];
    }

    /** Starts from a copy of the weights, cut to the allowed columns and scaled to sum to 1. */
    public static EmIteration from(Mixture mixture, double[] start) {
        return new EmIteration(mixture.matrix(), mixture.rowWeights(), mixture.allowed(), start);
    }

    public static EmIteration from(LikelihoodOperator operator, double[] rowWeights, double[] start) {
        return new EmIteration(operator, rowWeights, Weights.all(operator.columns()), start);
    }

    /** Exactly {@code steps} steps from the start. */
    public static WeightFit run(Mixture mixture, double[] start, int steps, Workers workers) {
        return from(mixture, start).advance(steps, workers).fit(workers);
    }

    /** Takes {@code count} more steps. */
    public EmIteration advance(int count, Workers workers) {
        if (count < 0) {
            throw new IllegalArgumentException("the number of steps must not be negative: " + count);
        }
        for (int i = 0; i < count; i++) {
            double[] d = score(workers);
            if (Kernels.BEST.dot(weights, d, 0, d.length) > 0) {
                for (int k = 0; k < d.length; k++) {
                    weights[k] *= d[k];
                }
                Weights.normalise(weights);
                score = null;
            }
            steps++;
        }
        return this;
    }

    public int steps() {
        return steps;
    }

    /** A copy of the current weights. */
    public double[] weights() {
        return weights.clone();
    }

    /** The current weights with their likelihood and their gap over the allowed columns. */
    public WeightFit fit(Workers workers) {
        double[] d = score(workers);
        double logLikelihood = 0;
        double explained = 0;
        int unexplained = 0;
        for (int m : Weights.support(shares)) {
            if (marginals[m] < LikelihoodOperator.SMALLEST_MARGINAL) {
                unexplained++;
                logLikelihood = Double.NEGATIVE_INFINITY;
            } else {
                explained += shares[m];
                logLikelihood += total * shares[m] * (Math.log(marginals[m]) + operator.shift(m));
            }
        }
        double gap = Math.max(0, d[Weights.largest(d, allowed)] - explained);
        return new WeightFit(weights(), logLikelihood, 0, gap, steps, WeightFit.Ending.FIXED_STEPS, unexplained);
    }

    private double[] score(Workers workers) {
        workers.checkStop();
        if (score == null) {
            score = operator.score(weights, shares, marginals, workers);
        }
        return score;
    }
}
