package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What one design's measurements say about the nodes, as a discrete channel from nodes k to pseudo-measurements j.
 *
 * <p>The z_j must be drawn from q, the equal-weight mixture over the nodes. P_jk is rho(z_j | x_k) / q(z_j), scaled so
 * that each column sums to 1. A node with no mass at any z_j, as when its simulation failed, gets the column 1 / J: that
 * is q itself, and says nothing.
 */
public final class Channel {
    /** Smaller probabilities change neither the information nor its gradient in double precision. */
    private static final double LOG_SMALLEST = -45;

    private final MatrixRow[] rows;
    private final double[] negativeEntropies;
    private final boolean[] failed;

    private Channel(MatrixRow[] rows, double[] negativeEntropies, boolean[] failed) {
        this.rows = rows;
        this.negativeEntropies = negativeEntropies;
        this.failed = failed;
    }

    /**
     * Builds a channel in the memory of the table, which the caller must not use again.
     *
     * @param logDensities J distinct rows of K values log rho(z_j | x_k), which may be -Infinity but not NaN. A row of
     *     -Infinity alone is left out.
     */
    public static Channel of(double[][] logDensities, Workers workers) {
        double[][] table = logRatios(logDensities, workers);
        int columns = table[0].length;
        double[] negativeEntropies = new double[columns];
        boolean[] failed = new boolean[columns];
        Sweep.run(
                columns,
                Sweep.slices(columns, 16L * table.length),
                workers,
                (s, from, to) -> normaliseColumns(table, from, to, negativeEntropies, failed));
        MatrixRow[] rows = new MatrixRow[table.length];
        workers.forEach(rows.length, j -> rows[j] = MatrixRow.of(table[j], Precision.DOUBLE));
        return new Channel(rows, negativeEntropies, failed);
    }

    /** Turns each row into log(rho / q), up to a constant. */
    private static double[][] logRatios(double[][] logDensities, Workers workers) {
        boolean[] kept = new boolean[logDensities.length];
        workers.forEach(logDensities.length, j -> {
            double[] row = logDensities[j];
            Weights.requireLength("each row of a channel", row.length, logDensities[0].length);
            double max = Kernels.BEST.max(row);
            if (!(max < Double.POSITIVE_INFINITY)) {
                throw new IllegalArgumentException("row " + j + " of a channel has a log-density of " + max);
            }
            kept[j] = max > Double.NEGATIVE_INFINITY;
            if (kept[j]) {
                double[] densities = new double[row.length];
                Kernels.BEST.exp(row, max, densities);
                double logSum = Math.log(Weights.sum(densities));
                for (int k = 0; k < row.length; k++) {
                    row[k] = row[k] - max - logSum;
                }
            }
        });
        double[][] table = IntStream.range(0, kept.length)
                .filter(j -> kept[j])
                .mapToObj(j -> logDensities[j])
                .toArray(double[][]::new);
        if (table.length == 0) {
            throw new IllegalArgumentException("a channel needs a pseudo-measurement that some node can produce");
        }
        return table;
    }

    private static void normaliseColumns(
            double[][] table, int from, int to, double[] negativeEntropies, boolean[] failed) {
        int width = to - from;
        double[] max = new double[width];
        Arrays.fill(max, Double.NEGATIVE_INFINITY);
        for (double[] row : table) {
            for (int i = 0; i < width; i++) {
                max[i] = Math.max(max[i], row[from + i]);
            }
        }
        for (int i = 0; i < width; i++) {
            failed[from + i] = max[i] == Double.NEGATIVE_INFINITY;
        }
        double[] logs = new double[width];
        double[] values = new double[width];
        double[] sums = new double[width];
        for (double[] row : table) {
            for (int i = 0; i < width; i++) {
                logs[i] = failed[from + i] ? 0 : row[from + i] - max[i];
            }
            Kernels.BEST.exp(logs, 0, values);
            for (int i = 0; i < width; i++) {
                boolean counts = logs[i] > LOG_SMALLEST;
                row[from + i] = counts ? values[i] : 0;
                sums[i] += row[from + i];
                negativeEntropies[from + i] += counts ? values[i] * logs[i] : 0;
            }
        }
        for (double[] row : table) {
            for (int i = 0; i < width; i++) {
                row[from + i] /= sums[i];
            }
        }
        for (int i = 0; i < width; i++) {
            negativeEntropies[from + i] = negativeEntropies[from + i] / sums[i] - Math.log(sums[i]);
        }
    }

    MatrixRow[] rows() {
        return rows;
    }

    /** The sum over j of P_jk log P_jk, for each column. */
    double[] negativeEntropies() {
        return negativeEntropies;
    }

    boolean failed(int column) {
        return failed[column];
    }
}
