package dev.priory.engine.weights;

import dev.priory.engine.parallel.VectorAccess;
import java.util.Optional;

/** The inner loops. Each sums in an order that depends on its arguments alone. Ranges run from..to, without to. */
interface Kernels {
    /** Exponentials of less than this are zero, which keeps them and their products clear of slow denormal numbers. */
    double LOG_CUTOFF = -600;

    /** The low bits of a double that a packed value drops. It also drops the top two, which are zero from 0 to 1. */
    int DROPPED_BITS = 30;

    /** Matrices that take outer products are padded to a multiple of this. */
    int TILE = 16;

    Kernels BEST = choose();

    private static Kernels choose() {
        VectorAccess.leaveChecksToUs();
        Optional<String> obstacle = VectorAccess.obstacle();
        if (obstacle.isEmpty() && VectorKernels.pays()) {
            return new VectorKernels();
        }
        System.getLogger(Kernels.class.getName())
                .log(
                        System.Logger.Level.INFO,
                        "Using plain loops; " + obstacle.orElse("this processor has no vectors of doubles"));
        return new PlainKernels();
    }

    double dot(double[] a, double[] b, int from, int to);

    /** y += factor x. */
    void addScaled(double factor, double[] x, double[] y, int from, int to);

    /** (x, y) = (cos x + sin y, cos y - sin x). */
    void rotate(double cos, double sin, double[] x, double[] y, int from, int to);

    /**
     * sums += sign P^T P, where P has {@code count} of the {@link Panel#HEIGHT} rows in {@code panel}. It covers the upper
     * triangle from row {@code from} on, and leaves anything below the diagonal. Width and start are multiples of the tile.
     */
    void addOuterProducts(double sign, double[] panel, int count, double[][] sums, int from);

    /** Sets the first values to zero unless they are above {@code least}, lists the others, and returns their number. */
    int sift(double[] values, int length, double least, int[] places);

    /** The largest value, or NaN if there is one. */
    double max(double[] values);

    /** out = exp(logs - shift), where no log is above the shift. The two arrays may be the same. */
    void exp(double[] logs, double shift, double[] out);

    /** The products of four rows with the weights. Reading four at once hides the wait for memory. */
    void dotFour(double[][] rows, double[] weights, int from, int to, double[] products);

    void dotFour(int[][] packedRows, double[] weights, int from, int to, double[] products);

    /** y += the sum of four rows, each times its factor. */
    void addFour(double[] factors, double[][] rows, double[] y, int from, int to);

    void addFour(double[] factors, int[][] packedRows, double[] y, int from, int to);

    /** Widens packed values from 0 to 1. */
    void unpack(int[] packed, double[] out, int from, int to);

    void addGaussian(double[] logRow, double y, double[] mean, double inverseSd, double logNormaliser);

    void addGaussian(double[] logRow, double y, double[] mean, double[] inverseSd, double[] logNormaliser);
}
