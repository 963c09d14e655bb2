package dev.priory.engine.numerics;

import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.Optional;

/** Weighted values, with those that lie close together merged into their mean. No percentile moves by more than {@code 1 / BINS_PER_SD} of the sd. */
public record Histogram(double[] values, double[] weights) {
    private static final int BINS_PER_SD = 24;
    private static final int REACH = 6;

    /** More in one bin shows a sharp edge or peak, near which that could be too much. */
    private static final double FULLEST = 0.04;

    /** The weights sum to 1. Empty where a value is not finite, or merging would be too coarse. */
    public static Optional<Histogram> of(double[] values, double[] weights) {
        double mean = RowOperations.dot(values, weights);
        double[] squares = new double[values.length];
        for (int k = 0; k < values.length; k++) {
            squares[k] = (values[k] - mean) * (values[k] - mean);
        }
        double scale = BINS_PER_SD / Math.sqrt(RowOperations.dot(squares, weights));
        if (!(scale > 0 && Double.isFinite(scale))) {
            return Optional.empty();
        }
        int last = 2 * REACH * BINS_PER_SD;
        double[] shares = new double[last + 1];
        double[] sums = new double[last + 1];
        for (int k = 0; k < values.length; k++) {
            int bin = Math.max(0, Math.min(last, (int) ((values[k] - mean) * scale + REACH * BINS_PER_SD)));
            shares[bin] += weights[k];
            sums[bin] += weights[k] * values[k];
        }
        int[] filled = Vectors.positive(shares);
        return Vectors.max(shares) > FULLEST
                ? Optional.empty()
                : Optional.of(new Histogram(
                        Arrays.stream(filled)
                                .mapToDouble(bin -> sums[bin] / shares[bin])
                                .toArray(),
                        Vectors.select(shares, filled)));
    }
}
