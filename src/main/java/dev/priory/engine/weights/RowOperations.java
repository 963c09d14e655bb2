package dev.priory.engine.weights;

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
}
