package dev.priory.engine.inference;

import dev.priory.engine.model.StandardNormal;
import dev.priory.engine.sampling.UnitCube;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Nodes spread over the region where a cohort lives. The NPMLE's support fits the patients seen, but the next patient
 * lies between its points. Half the nodes follow one broad normal over the support, and half scatter around its points.
 */
final class Cloud {
    private static final double BROAD = 1.3;
    private static final double[] KERNEL_WIDTHS = {0.6, 0.3};
    private static final double SMALLEST_VARIANCE = 1e-6;

    private Cloud() {}

    /** Points of the unit cube. */
    static double[][] around(Refiner.Support support, int patients, int count, SplittableRandom random) {
        int dimension = support.points()[0].length;
        double[] mean = new double[dimension];
        Arrays.setAll(
                mean,
                j -> IntStream.range(0, support.weights().length)
                        .mapToDouble(k -> support.weights()[k] * support.points()[k][j])
                        .sum());
        RealMatrix root = new CholeskyDecomposition(covariance(support, mean, patients), 1e-6, 0).getL();
        double[][] uniform = UnitCube.sobol(dimension, count, random);
        int[] centres = Vectors.systematic(support.weights(), count - count / 2, 0.5);
        double[][] points = new double[count][];
        for (int i = 0; i < count; i++) {
            boolean broad = i >= centres.length;
            double[] centre = broad ? mean : support.points()[centres[i]];
            double width = broad ? BROAD : KERNEL_WIDTHS[random.nextInt(KERNEL_WIDTHS.length)];
            double[] offset = root.operate(
                    Arrays.stream(uniform[i]).map(StandardNormal::quantile).toArray());
            points[i] = new double[dimension];
            Arrays.setAll(points[i], j -> reflect(centre[j] + width * offset[j]));
        }
        return points;
    }

    /** With few patients, correlations shrink and the variances lean on that of the whole cube. */
    private static RealMatrix covariance(Refiner.Support support, double[] mean, int patients) {
        int dimension = mean.length;
        double[][] covariance = new double[dimension][dimension];
        for (int k = 0; k < support.weights().length; k++) {
            double[] point = support.points()[k];
            for (int i = 0; i < dimension; i++) {
                for (int j = 0; j < dimension; j++) {
                    covariance[i][j] += support.weights()[k]
                            * ((point[i] - mean[i]) * (point[j] - mean[j]))
                            * (i == j ? 1 : patients / (patients + (double) dimension));
                }
            }
        }
        for (int i = 0; i < dimension; i++) {
            covariance[i][i] += SMALLEST_VARIANCE + 1.0 / 12 / patients / patients;
        }
        return MatrixUtils.createRealMatrix(covariance);
    }

    private static double reflect(double x) {
        double folded = Math.abs(x) % 2;
        return folded > 1 ? 2 - folded : folded;
    }
}
