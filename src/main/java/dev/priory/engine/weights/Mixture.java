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

    /** With one in so many of the rows that count. */
    Mixture sampled(int every) {
        int[] rows = Weights.support(rowWeights);
        double[] kept = new double[rowWeights.length];
        for (int i = 0; i < rows.length; i += every) {
            kept[rows[i]] = rowWeights[rows[i]];
        }
        return new Mixture(matrix, kept, allowed);
    }
}
