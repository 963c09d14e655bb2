package dev.priory.engine.weights;

import java.util.Arrays;

/** Checks and small operations on vectors of weights. */
final class Weights {
    /** Smaller weights become zero, before they turn into slow denormal numbers. */
    static final double NEGLIGIBLE = 1e-200;

    private Weights() {}

    static void requireLength(String name, int length, int expected) {
        if (length != expected) {
            throw new IllegalArgumentException(name + " must have " + expected + " values, not " + length);
        }
    }

    /** Checks that the values are finite, not negative and not all zero, and returns their sum. */
    static double checkedSum(String name, double[] values, int length) {
        requireLength(name, values.length, length);
        for (double value : values) {
            if (!(value >= 0 && Double.isFinite(value))) {
                throw new IllegalArgumentException(name + " must be finite and not negative: " + value);
            }
        }
        double sum = sum(values);
        if (!(sum > 0 && Double.isFinite(sum))) {
            throw new IllegalArgumentException(name + " must have a finite sum above 0: " + sum);
        }
        return sum;
    }

    static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    static double[] ones(int length) {
        double[] ones = new double[length];
        Arrays.fill(ones, 1);
        return ones;
    }

    static boolean[] all(int length) {
        boolean[] all = new boolean[length];
        Arrays.fill(all, true);
        return all;
    }

    /** The start on the allowed columns, scaled to sum to 1; equal weights on them if it has none there. */
    static double[] start(double[] start, boolean[] allowed) {
        checkedSum("start weights", start, allowed.length);
        double[] weights = new double[start.length];
        Arrays.setAll(weights, k -> allowed[k] ? start[k] : 0);
        if (sum(weights) == 0) {
            Arrays.setAll(weights, k -> allowed[k] ? 1 : 0);
        }
        return normalise(weights);
    }

    /** Scales in place to a sum of 1. */
    static double[] normalise(double[] weights) {
        double sum = sum(weights);
        for (int k = 0; k < weights.length; k++) {
            double weight = weights[k] / sum;
            weights[k] = weight < NEGLIGIBLE ? 0 : weight;
        }
        return weights;
    }

    /** The indices of the values above zero, ascending. */
    static int[] support(double[] weights) {
        int count = 0;
        for (double weight : weights) {
            count += weight > 0 ? 1 : 0;
        }
        int[] support = new int[count];
        for (int k = 0, i = 0; i < count; k++) {
            if (weights[k] > 0) {
                support[i++] = k;
            }
        }
        return support;
    }

    /** The allowed index with the largest value; the first among equals. */
    static int largest(double[] values, boolean[] allowed) {
        int best = -1;
        for (int k = 0; k < values.length; k++) {
            if (allowed[k] && (best < 0 || values[k] > values[best])) {
                best = k;
            }
        }
        return best;
    }
}
