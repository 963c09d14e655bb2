package dev.priory.engine.distribution;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Many normal distributions with one covariance, laid out so that all are evaluated at a point at once. */
public final class Components {
    /** So many points' densities stay in the processor's cache. */
    private static final int BLOCK = 8;

    private final double[][] means;
    private final Gaussian shape;

    /** Around the first mean, by coordinate and then component. */
    private final double[][] whitened;

    /** Minus half of each whitened mean's squared length. */
    private final double[] logScales;

    public Components(double[][] means, double[][] covariance) {
        this.means = means;
        shape = new Gaussian(new double[covariance.length], covariance);
        whitened =
                Matrices.transposed(Arrays.stream(means).map(this::whiten).toArray(double[][]::new), covariance.length);
        logScales = new double[means.length];
        for (double[] coordinate : whitened) {
            Arrays.setAll(logScales, k -> logScales[k] - 0.5 * coordinate[k] * coordinate[k]);
        }
    }

    public int count() {
        return means.length;
    }

    public double[][] means() {
        return means;
    }

    /** A component's distribution around its mean. */
    public Gaussian shape() {
        return shape;
    }

    private double[] whiten(double[] point) {
        return shape.whiten(Vectors.plus(point, -1, means[0]));
    }

    /** Fills {@code relative} with each component's density at a whitened point over the largest, and returns the logarithm of that. */
    private double densities(double[] z, double[] relative) {
        System.arraycopy(logScales, 0, relative, 0, relative.length);
        RowOperations.addAll(z, whitened, relative);
        return shape.logPeak() - 0.5 * Vectors.dot(z, z) + RowOperations.exponentiate(relative);
    }

    /**
     * The log densities of several mixtures of these components, by mixture and then point. Each has its own weights, and
     * moves all the means by its own shift. The shifts must lie near the first, as they share its exponentials.
     */
    public double[][] logDensities(double[][] columns, double[][] weights, double[][] shifts) {
        int points = columns[0].length;
        double[][] logs = new double[weights.length][points];
        if (count() == 1) {
            for (int m = 0; m < weights.length; m++) {
                Arrays.fill(logs[m], Math.log(weights[m][0]));
                shape.at(Vectors.plus(means[0], 1, shifts[m])).addLogDensities(columns, logs[m]);
            }
            return logs;
        }
        // A move by d multiplies a standard normal around m, at z, by exp(d.z) exp(-d.m) exp(-d.d / 2).
        double[][] moves = new double[weights.length][];
        double[][] tilted = new double[weights.length][count()];
        double[] logFactors = new double[weights.length];
        for (int m = 0; m < weights.length; m++) {
            moves[m] = shape.whiten(Vectors.plus(shifts[m], -1, shifts[0]));
            Arrays.setAll(tilted[m], logOf(weights[m]));
            RowOperations.addAll(Vectors.scaled(-1, moves[m]), whitened, tilted[m]);
            logFactors[m] = RowOperations.exponentiate(tilted[m]) - 0.5 * Vectors.dot(moves[m], moves[m]);
        }
        double[] relative = new double[count()];
        double[] sums = new double[weights.length];
        for (int i = 0; i < points; i++) {
            double[] z = whiten(Vectors.plus(Matrices.column(columns, i), -1, shifts[0]));
            double top = densities(z, relative);
            RowOperations.dotAll(tilted, relative, sums);
            for (int m = 0; m < weights.length; m++) {
                logs[m][i] = top + logFactors[m] + Vectors.dot(moves[m], z) + Math.log(sums[m]);
            }
        }
        return logs;
    }

    private static IntToDoubleFunction logOf(double[] values) {
        return k -> Math.log(values[k]);
    }

    /**
     * Integrates functions against each component, by row and then component, as logarithms.
     *
     * @param columns points, by coordinate
     * @param shift of all the means
     * @param logMasses for each row and point, the logarithm of the function's value times the volume that the point stands for
     */
    public double[][] logIntegrals(double[][] columns, double[] shift, double[][] logMasses) {
        int points = logMasses[0].length;
        double[][] sums = new double[logMasses.length][count()];
        double[] logScalesOfRows = Vectors.filled(sums.length, Double.NEGATIVE_INFINITY);
        double[][] relative = new double[BLOCK][count()];
        double[] tops = new double[BLOCK];
        double[] masses = new double[BLOCK];
        for (int first = 0; first < points; first += BLOCK) {
            int size = Math.min(BLOCK, points - first);
            for (int i = 0; i < size; i++) {
                tops[i] = densities(whiten(Vectors.plus(Matrices.column(columns, first + i), -1, shift)), relative[i]);
            }
            for (int row = 0; row < sums.length; row++) {
                for (int i = 0; i < BLOCK; i++) {
                    masses[i] = i < size ? logMasses[row][first + i] + tops[i] : Double.NEGATIVE_INFINITY;
                }
                double top = Vectors.max(masses);
                if (top > logScalesOfRows[row]) {
                    sums[row] = Vectors.scaled(relativeTo(top, logScalesOfRows[row]), sums[row]);
                    logScalesOfRows[row] = top;
                }
                for (int i = 0; i < BLOCK; i++) {
                    masses[i] = relativeTo(logScalesOfRows[row], masses[i]);
                }
                RowOperations.addAll(masses, relative, sums[row]);
            }
        }
        for (int row = 0; row < sums.length; row++) {
            for (int k = 0; k < count(); k++) {
                sums[row][k] = Math.log(sums[row][k]) + logScalesOfRows[row];
            }
        }
        return sums;
    }

    /** It is 0 where it could not change a sum, and would only make slow denormal numbers. */
    private static double relativeTo(double logTop, double log) {
        return log - logTop > -46 ? Math.exp(log - logTop) : 0;
    }
}
