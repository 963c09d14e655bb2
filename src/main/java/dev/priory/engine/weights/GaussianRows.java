package dev.priory.engine.weights;

/** Adds one measurement with a normal error to a row of log-likelihoods, at every node at once. */
public final class GaussianRows {
    private GaussianRows() {}

    /** {@code logRow[k] += logNormaliser - 0.5 ((y - mean[k]) inverseSd)^2}. A mean of NaN gives -Infinity. */
    public static void add(double[] logRow, double y, double[] mean, double inverseSd, double logNormaliser) {
        Weights.requireLength("mean", mean.length, logRow.length);
        Kernels.BEST.addGaussian(logRow, y, mean, inverseSd, logNormaliser);
    }

    /** The same for an error that depends on the node. NaN in any of a node's three values gives -Infinity. */
    public static void add(double[] logRow, double y, double[] mean, double[] inverseSd, double[] logNormaliser) {
        Weights.requireLength("mean", mean.length, logRow.length);
        Weights.requireLength("inverseSd", inverseSd.length, logRow.length);
        Weights.requireLength("logNormaliser", logNormaliser.length, logRow.length);
        Kernels.BEST.addGaussian(logRow, y, mean, inverseSd, logNormaliser);
    }
}
