package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The likelihood of each patient (row) at each node (column), with every row divided by its maximum.
 *
 * <p>An entry more than 600 below its row's maximum, on the log scale, is stored as zero. Every row must be set before
 * the matrix is used; from then on any number of computations may share it.
 */
public final class LikelihoodMatrix implements LikelihoodOperator {
    private static final int BYTES_PER_ROW = 80;

    private final int columns;
    private final Precision precision;
    private final MatrixRow[] rows;
    private final double[] shifts;

    private LikelihoodMatrix(int rows, int columns, Precision precision) {
        this.columns = columns;
        this.precision = precision;
        this.rows = new MatrixRow[rows];
        this.shifts = new double[rows];
    }

    /** A matrix with no row set. A row takes its memory when it is set. */
    public static LikelihoodMatrix allocate(int rows, int columns, Precision precision) {
        if (rows < 1 || columns < 1) {
            throw new IllegalArgumentException("a matrix needs a row and a column: " + rows + " x " + columns);
        }
        return new LikelihoodMatrix(rows, columns, precision);
    }

    /** The most heap that a matrix takes. A solver with a very wide support adds up to about 200 MB. */
    public static long bytes(int rows, int columns, Precision precision) {
        return rows * ((long) columns * precision.bytes() + BYTES_PER_ROW);
    }

    /**
     * Sets a row from a copy of its log-likelihoods, which may be -Infinity but not all. Distinct rows may be set from
     * different threads.
     */
    public void setLogRow(int row, double[] logLikelihoods) {
        Weights.requireLength("a row", logLikelihoods.length, columns);
        double max = Kernels.BEST.max(logLikelihoods);
        if (!Double.isFinite(max)) {
            throw new IllegalArgumentException("row " + row
                    + (max < 0 ? " has likelihood zero at every node" : " has a log-likelihood of " + max));
        }
        double[] values = new double[columns];
        Kernels.BEST.exp(logLikelihoods, max, values);
        rows[row] = MatrixRow.of(values, precision);
        shifts[row] = max;
    }

    @Override
    public int rows() {
        return rows.length;
    }

    @Override
    public int columns() {
        return columns;
    }

    /** The row's largest log-likelihood. */
    @Override
    public double shift(int row) {
        return shifts[row];
    }

    /** The likelihood divided by the row's largest: from 0 to 1. */
    public double get(int row, int column) {
        return row(row).get(column);
    }

    /** log f for every row, with the shift added back; -Infinity where every node with weight is stored as zero. */
    public double[] logMarginals(double[] weights, Workers workers) {
        Weights.checkedSum("weights", weights, columns);
        double[] marginals = multiply(weights, workers);
        Arrays.setAll(marginals, m -> Math.log(marginals[m]) + shifts[m]);
        return marginals;
    }

    @Override
    public double[] multiply(double[] weights, Workers workers) {
        Weights.requireLength("weights", weights.length, columns);
        return Sweep.products(table(), weights, workers);
    }

    @Override
    public double[] multiplyTransposed(double[] rowFactors, Workers workers) {
        Weights.requireLength("row factors", rowFactors.length, rows.length);
        int[] chosen =
                IntStream.range(0, rows.length).filter(m -> rowFactors[m] != 0).toArray();
        return Sweep.respond(table(), chosen, new double[columns], (m, unused) -> rowFactors[m], workers);
    }

    @Override
    public double[] score(double[] weights, double[] rowWeights, double[] marginals, Workers workers) {
        Sweep.Response response = (m, f) -> {
            marginals[m] = f;
            return f < SMALLEST_MARGINAL ? 0 : rowWeights[m] / f;
        };
        return Sweep.respond(table(), Weights.support(rowWeights), weights, response, workers);
    }

    MatrixRow[] table() {
        for (int m = 0; m < rows.length; m++) {
            row(m);
        }
        return rows;
    }

    private MatrixRow row(int row) {
        if (rows[row] == null) {
            throw new IllegalStateException("row " + row + " of the likelihood matrix was never set");
        }
        return rows[row];
    }
}
