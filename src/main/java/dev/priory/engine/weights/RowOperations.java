package dev.priory.engine.weights;

import java.util.Arrays;

/** The solvers' inner loops on whole arrays, for other code that works on long rows. */
public final class RowOperations {
    private RowOperations() {}

    public static double dot(double[] a, double[] b) {
        return Kernels.BEST.dot(a, b, 0, a.length);
    }

    /** y += factor x. */
    public static void addScaled(double factor, double[] x, double[] y) {
        Kernels.BEST.addScaled(factor, x, y, 0, y.length);
    }

    /** Turns logarithms into values over the largest, in place, and returns the largest logarithm. None may be NaN. */
    public static double exponentiate(double[] logs) {
        double top = Kernels.BEST.max(logs);
        Kernels.BEST.exp(logs, top == Double.NEGATIVE_INFINITY ? 0 : top, logs);
        return top;
    }

    /** y += the sum of the rows, each times its factor. */
    public static void addAll(double[] factors, double[][] rows, double[] y) {
        int r = 0;
        for (; r + 4 <= rows.length; r += 4) {
            Kernels.BEST.addFour(
                    Arrays.copyOfRange(factors, r, r + 4),
                    new double[][] {rows[r], rows[r + 1], rows[r + 2], rows[r + 3]},
                    y,
                    0,
                    y.length);
        }
        for (; r < rows.length; r++) {
            addScaled(factors[r], rows[r], y);
        }
    }

    /** Fills {@code products} with each row's inner product with x. */
    public static void dotAll(double[][] rows, double[] x, double[] products) {
        double[] four = new double[4];
        int r = 0;
        for (; r + 4 <= rows.length; r += 4) {
            Kernels.BEST.dotFour(new double[][] {rows[r], rows[r + 1], rows[r + 2], rows[r + 3]}, x, 0, x.length, four);
            System.arraycopy(four, 0, products, r, 4);
        }
        for (; r < rows.length; r++) {
            products[r] = dot(rows[r], x);
        }
    }
}
