package dev.priory.engine.nodes;

import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/**
 * Nodes spread over the region where a cohort lives. The NPMLE's support fits the patients seen, but the next patient
 * lies between its points. Most nodes scatter around those points, which are drawn in so that the variance stays the
 * same, and the rest, fewer as the cohort grows, follow one broad normal over them all.
 */
final class Cloud {
    private static final double BROAD = 1.2;

    /** Times Scott's rule, which suits one normal group and blurs several. */
    private static final double NARROWING = 0.7;

    /** Noisy data resolve no detail finer than about sd / sqrt(log n), so the kernel's variance is at least this over log n. */
    private static final double RESOLUTION = 2;

    private static final double SMALLEST_VARIANCE = 1e-6;

    private final SupportSearch.Support support;
    private final int patients;
    private final Normal normal;

    /** The support point of each of the first nodes. */
    private final int[] centres;

    /** Before they are folded into the unit cube. */
    private final double[][] draws;

    Cloud(SupportSearch.Support support, int patients, int count, SplittableRandom random) {
        this.support = support;
        this.patients = patients;
        normal = fit(support.weights());
        centres = Vectors.systematic(
                support.weights(),
                count - (int) (count * 2L * normal.mean().length / (patients + 2 * normal.mean().length + 1)),
                0.5);
        draws = UnitCube.sobol(normal.mean().length, count, random);
        double rule = NARROWING * Math.pow(patients + 1, -1.0 / (normal.mean().length + 4));

        // Along these axes the cohort has variance 1, and a patient's posterior has the variances in blur.
        RealMatrix inverse = MatrixUtils.inverse(normal.root(), 0);
        var blur = new SingularValueDecomposition(
                inverse.multiply(support.uncertainty()).multiply(inverse.transpose()));
        RealMatrix axes = normal.root().multiply(blur.getU());
        RealMatrix toAxes = blur.getUT().multiply(inverse);
        double[] leastVariances = Arrays.stream(blur.getSingularValues())
                .map(variance -> RESOLUTION * variance / Math.log(patients + 2))
                .toArray();
        for (int i = 0; i < count; i++) {
            double[] place =
                    Arrays.stream(draws[i]).map(StandardNormal::quantile).toArray();
            if (i < centres.length) {
                double[] centre = toAxes.operate(MathArrays.ebeSubtract(support.points()[centres[i]], normal.mean()));
                double width = random.nextBoolean() ? rule : rule / 2;
                Arrays.setAll(place, j -> {
                    double variance = Math.min(1, Math.max(width * width, leastVariances[j]));
                    return Math.sqrt(1 - variance) * centre[j] + Math.sqrt(variance) * place[j];
                });
            } else {
                MathArrays.scaleInPlace(BROAD, place);
            }
            draws[i] = MathArrays.ebeAdd(normal.mean(), axes.operate(place));
        }
    }

    /** Points of the unit cube. */
    double[][] points() {
        return Arrays.stream(draws)
                .map(draw -> Arrays.stream(draw).map(Cloud::reflect).toArray())
                .toArray(double[][]::new);
    }

    /**
     * Weights, 1 on average, that turn this cloud into the one that a resampled cohort would have given. Without them the
     * bootstrap would take the cloud for certain.
     */
    double[] weightsFor(double[] counts) {
        double[] shifted = Vectors.normalised(
                MatrixUtils.createRealMatrix(support.memberships()).preMultiply(counts));
        double[] kernels = Vectors.normalised(Arrays.stream(centres)
                .mapToDouble(k -> 1e-9 + shifted[k] / support.weights()[k])
                .toArray());
        Normal other = fit(shifted);
        double[] broad = Arrays.stream(draws, centres.length, draws.length)
                .mapToDouble(draw -> other.logDensity(draw) - normal.logDensity(draw))
                .toArray();
        Vectors.softmax(broad);
        return DoubleStream.concat(
                        Arrays.stream(kernels).map(w -> w * kernels.length),
                        Arrays.stream(broad).map(w -> 1e-9 + w * broad.length))
                .toArray();
    }

    /** {@code root} is the covariance's lower Cholesky factor. */
    private record Normal(double[] mean, RealMatrix root) {
        /** Of the broad normal, up to a constant. */
        double logDensity(double[] x) {
            double[] z = new double[x.length];
            for (int i = 0; i < x.length; i++) {
                double rest = (x[i] - mean[i]) / BROAD;
                for (int j = 0; j < i; j++) {
                    rest -= root.getEntry(i, j) * z[j];
                }
                z[i] = rest / root.getEntry(i, i);
            }
            return -0.5 * Vectors.dot(z, z);
        }
    }

    /**
     * With few patients, correlations shrink and the variances lean on that of the whole cube. A spread that the cohort
     * could not tell from none is added too, since the support collapses to a point there.
     */
    private Normal fit(double[] weights) {
        double[] mean = MatrixUtils.createRealMatrix(support.points()).preMultiply(weights);
        int dimension = mean.length;
        double[][] covariance = new double[dimension][dimension];
        for (int k = 0; k < weights.length; k++) {
            double[] point = support.points()[k];
            for (int i = 0; i < dimension; i++) {
                for (int j = 0; j < dimension; j++) {
                    covariance[i][j] += weights[k]
                            * ((point[i] - mean[i]) * (point[j] - mean[j]))
                            * (i == j ? 1 : patients / (patients + (double) dimension));
                }
            }
        }
        for (int i = 0; i < dimension; i++) {
            covariance[i][i] += SMALLEST_VARIANCE + 1.0 / 12 / patients / patients;
        }
        RealMatrix unresolved =
                support.uncertainty().add(support.uncertainty().transpose()).scalarMultiply(0.5 / Math.sqrt(patients));
        return new Normal(
                mean,
                new CholeskyDecomposition(
                                MatrixUtils.createRealMatrix(covariance).add(unresolved), 1e-6, 0)
                        .getL());
    }

    private static double reflect(double x) {
        double folded = Math.abs(x) % 2;
        return folded > 1 ? 2 - folded : folded;
    }
}
