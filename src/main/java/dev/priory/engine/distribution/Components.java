package dev.priory.engine.distribution;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.weights.GaussianRows;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Many normal distributions with one covariance, laid out so that all are evaluated at a point at once. */
public final class Components {
    private final double[][] means;
    private final Gaussian shape;

    /** By coordinate, then component. */
    private final double[][] whitened;

    public Components(double[][] means, double[][] covariance) {
        this.means = means;
        shape = new Gaussian(new double[covariance.length], covariance);
        whitened = Matrices.transposed(
                Arrays.stream(means).map(shape::whiten).toArray(double[][]::new), covariance.length);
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

    /** Fills {@code relative} with each component's density over the largest, and returns the logarithm of that. */
    public double densities(double[] point, double[] relative) {
        double[] z = shape.whiten(point);
        Arrays.fill(relative, 0);
        for (int j = 0; j < z.length; j++) {
            GaussianRows.add(relative, z[j], whitened[j], 1, 0);
        }
        return shape.logPeak() + RowOperations.exponentiate(relative);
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
            for (int j = 0; j < whitened.length; j++) {
                RowOperations.addScaled(-moves[m][j], whitened[j], tilted[m]);
            }
            logFactors[m] = RowOperations.exponentiate(tilted[m]) - 0.5 * Vectors.dot(moves[m], moves[m]);
        }
        double[] relative = new double[count()];
        for (int i = 0; i < points; i++) {
            double[] point = Vectors.plus(Matrices.column(columns, i), -1, shifts[0]);
            double top = densities(point, relative);
            double[] z = shape.whiten(point);
            for (int m = 0; m < weights.length; m++) {
                logs[m][i] = top
                        + logFactors[m]
                        + Vectors.dot(moves[m], z)
                        + Math.log(RowOperations.dot(tilted[m], relative));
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
        double[][] relative = new double[logMasses[0].length][count()];
        double[] tops = new double[relative.length];
        Arrays.setAll(tops, i -> densities(Vectors.plus(Matrices.column(columns, i), -1, shift), relative[i]));
        double[][] integrals = new double[logMasses.length][count()];
        for (int row = 0; row < integrals.length; row++) {
            double[] masses = Vectors.plus(logMasses[row], 1, tops);
            double logScale = RowOperations.exponentiate(masses);
            double[] sums = integrals[row];
            for (int i = 0; i < masses.length; i++) {
                if (masses[i] > 1e-20) {
                    RowOperations.addScaled(masses[i], relative[i], sums);
                }
            }
            Arrays.setAll(sums, k -> Math.log(sums[k]) + logScale);
        }
        return integrals;
    }
}
