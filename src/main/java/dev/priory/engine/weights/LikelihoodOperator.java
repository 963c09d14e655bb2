package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/** A non-negative linear map L from the weights of nodes (columns) to the likelihoods of patients (rows). */
public interface LikelihoodOperator {
    /** A row whose f is below this is unexplained: no node with weight fits it, and dividing by f could overflow. */
    double SMALLEST_MARGINAL = 1e-280;

    int rows();

    int columns();

    /** The logarithm of the factor by which a row was divided. */
    default double shift(int row) {
        return 0;
    }

    /** f = L w. */
    double[] multiply(double[] weights, Workers workers);

    /** d = L^T r. */
    double[] multiplyTransposed(double[] rowFactors, Workers workers);

    /**
     * Writes f = L w into {@code marginals} and returns L^T (c / f), without the unexplained rows. Rows with c = 0 may
     * be left unwritten.
     */
    default double[] score(double[] weights, double[] rowWeights, double[] marginals, Workers workers) {
        System.arraycopy(multiply(weights, workers), 0, marginals, 0, rows());
        double[] factors = new double[rows()];
        Arrays.setAll(factors, m -> marginals[m] < SMALLEST_MARGINAL ? 0 : rowWeights[m] / marginals[m]);
        return multiplyTransposed(factors, workers);
    }
}
