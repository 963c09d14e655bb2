package dev.priory.engine.weights;

import java.util.stream.IntStream;

/**
 * The data of a fit: a matrix, how much each row counts, and the columns that may get weight. Folds and bootstrap
 * samples share one matrix and differ in the rest. The arrays are not copied, and must not change during a fit.
 *
 * @param rowWeights not negative and not all zero; they need not sum to anything
 * @param allowed the other columns stay at weight zero and out of the gap
 */
public record Mixture(LikelihoodMatrix matrix, double[] rowWeights, boolean[] allowed) {
    public Mixture {
        Weights.checkedSum("row weights", rowWeights, matrix.rows());
        Weights.requireLength("allowed", allowed.length, matrix.columns());
        if (IntStream.range(0, allowed.length).noneMatch(k -> allowed[k])) {
            throw new IllegalArgumentException("at least one column must be allowed");
        }
    }

    /** Every column is allowed. */
    public Mixture(LikelihoodMatrix matrix, double[] rowWeights) {
        this(matrix, rowWeights, Weights.all(matrix.columns()));
    }

    /** Every row counts once, and every column is allowed. */
    public static Mixture of(LikelihoodMatrix matrix) {
        return new Mixture(matrix, Weights.ones(matrix.rows()));
    }

    /** Only the columns that have weight in {@code start} are allowed. */
    public static Mixture within(LikelihoodMatrix matrix, double[] rowWeights, double[] start) {
        boolean[] allowed = new boolean[start.length];
        for (int k = 0; k < start.length; k++) {
            allowed[k] = start[k] > 0;
        }
        return new Mixture(matrix, rowWeights, allowed);
    }

    /** Equal weights on the allowed columns. */
    public double[] equalWeights() {
        return Weights.start(Weights.ones(allowed.length), allowed);
    }

    /**
     * A sample of the rows that stands for all. Of those that peak in one column, about {@code each} are kept, and share their weight.
     * So the rare rows, on which the outer support points rest, are all there.
     */
    Mixture sampled(int each) {
        MatrixRow[] table = matrix.table();
        double[] totals = new double[allowed.length];
        for (int m = 0; m < table.length; m++) {
            totals[table[m].peak()] += rowWeights[m];
        }
        double[] due = new double[allowed.length];
        double[] kept = new double[table.length];
        int[] last = new int[allowed.length];
        for (int m : Weights.support(rowWeights)) {
            int peak = table[m].peak();
            if (due[peak] <= 0) {
                due[peak] = totals[peak] / each;
                last[peak] = m;
            }
            due[peak] -= rowWeights[m];
            kept[last[peak]] += rowWeights[m];
        }
        return new Mixture(matrix, kept, allowed);
    }
}
