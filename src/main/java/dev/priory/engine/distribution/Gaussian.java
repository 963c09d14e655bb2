package dev.priory.engine.distribution;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.weights.GaussianRows;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;

/** A multivariate normal distribution. Immutable; the arrays are not copied, and must not be changed. */
public final class Gaussian {
    private final double[] mean;
    private final double[][] covariance;

    /** The covariance's lower Cholesky factor, and its inverse. */
    private final double[][] root;

    private final double[][] inverseRoot;
    private final double logPeak;

    /** Throws {@link MathIllegalArgumentException} unless the covariance is symmetric and positive definite. */
    public Gaussian(double[] mean, double[][] covariance) {
        this.mean = mean;
        this.covariance = covariance;
        int size = mean.length;
        root = size == 0
                ? covariance
                : new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-9, 0)
                        .getL()
                        .getData();
        inverseRoot = new double[size][size];
        double logDeterminant = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = i == j ? 1 : 0;
                for (int l = j; l < i; l++) {
                    rest -= root[i][l] * inverseRoot[l][j];
                }
                inverseRoot[i][j] = rest / root[i][i];
            }
            logDeterminant += Math.log(root[i][i]);
        }
        logPeak = -logDeterminant - size * StandardNormal.LOG_SQRT_2PI;
    }

    private Gaussian(double[] mean, Gaussian shape) {
        this.mean = mean;
        covariance = shape.covariance;
        root = shape.root;
        inverseRoot = shape.inverseRoot;
        logPeak = shape.logPeak;
    }

    /** The mean and covariance of points, given by coordinate, under weights that sum to 1. */
    public record Moments(double[] mean, double[][] covariance) {
        public static Moments of(double[][] columns, double[] weights) {
            int size = columns.length;
            double[] mean = new double[size];
            double[][] covariance = new double[size][size];
            double[] weighted = new double[weights.length];
            for (int i = 0; i < size; i++) {
                double[] column = columns[i];
                mean[i] = RowOperations.dot(column, weights);
                double centre = mean[i];
                for (int k = 0; k < weighted.length; k++) {
                    weighted[k] = weights[k] * (column[k] - centre);
                }
                for (int j = 0; j <= i; j++) {
                    covariance[i][j] = RowOperations.dot(weighted, columns[j]);
                    covariance[j][i] = covariance[i][j];
                }
            }
            return new Moments(mean, covariance);
        }
    }

    public double[] mean() {
        return mean;
    }

    public double[][] covariance() {
        return covariance;
    }

    public double[][] root() {
        return root;
    }

    public double[][] inverseRoot() {
        return inverseRoot;
    }

    public double[][] precision() {
        return Matrices.sandwich(Matrices.transposed(inverseRoot, mean.length), Matrices.identity(mean.length));
    }

    /** The logarithm of the density at the mean. */
    public double logPeak() {
        return logPeak;
    }

    /** The same shape around another mean. */
    public Gaussian at(double[] other) {
        return new Gaussian(other, this);
    }

    /** The same mean, with the variances multiplied. */
    public Gaussian widened(double factor) {
        return new Gaussian(mean, Matrices.scaled(factor, covariance));
    }

    /** The point in coordinates in which this is standard normal. */
    public double[] whiten(double[] point) {
        return Matrices.times(inverseRoot, Vectors.plus(point, -1, mean));
    }

    /** The reverse of {@link #whiten}. */
    public double[] colour(double[] standard) {
        return Vectors.plus(Matrices.times(root, standard), 1, mean);
    }

    public double logDensity(double[] point) {
        double[] z = whiten(point);
        return logPeak - 0.5 * Vectors.dot(z, z);
    }

    /** Adds the log density at each of many points, which are given by coordinate. */
    public void addLogDensities(double[][] columns, double[] logs) {
        double[] z = new double[logs.length];
        for (int i = 0; i < mean.length; i++) {
            Arrays.fill(z, 0);
            for (int j = 0; j <= i; j++) {
                RowOperations.addScaled(inverseRoot[i][j], columns[j], z);
            }
            GaussianRows.add(logs, Vectors.dot(inverseRoot[i], mean), z, 1, i == 0 ? logPeak : 0);
        }
    }
}
