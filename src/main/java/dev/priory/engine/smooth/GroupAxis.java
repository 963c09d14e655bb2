package dev.priory.engine.smooth;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Where standardised points fall into groups: the likeliest two normals with one covariance.
 *
 * @param direction from one group's mean to the other's, with length 1
 * @param low with {@code high}, the places of the means along it
 */
record GroupAxis(double[] direction, double low, double high) {
    private static final int STEPS = 20;
    private static final double LEAST_WITHIN = 0.02;

    /** The points have mean 0 and unit covariance. The search starts from cuts along each of the {@code starts}, which have length 1. */
    static GroupAxis of(double[][] points, List<double[]> starts) {
        double[][] columns = Matrices.transposed(points, points[0].length);
        return starts.stream()
                .flatMap(start -> DoubleStream.of(0.5, 1, 2)
                        .mapToObj(high -> new GroupAxis(start, -0.8 / high, 0.8 * high).climbed(points, columns)))
                .max(Comparator.comparingDouble(axis -> axis.gain(points)))
                .orElseThrow();
    }

    double highShare() {
        return low / (low - high);
    }

    /** The share of the variance along the axis that is left within the groups. */
    double within() {
        return Math.max(LEAST_WITHIN, 1 + high * low);
    }

    /** EM. Across the axis, both groups are standard normal, so only the places along it count. */
    private GroupAxis climbed(double[][] points, double[][] columns) {
        GroupAxis axis = this;
        for (int step = 0; step < STEPS; step++) {
            double slope = (axis.high - axis.low) / axis.within();
            double even = (axis.high + axis.low) / 2 - Math.log(-axis.low / axis.high) / slope;
            double[] upper = Matrices.times(points, axis.direction);
            Arrays.setAll(upper, i -> 1 / (1 + Math.exp(slope * (even - upper[i]))));
            double total = Vectors.sum(upper);
            double[] mean = Vectors.scaled(1 / total, Matrices.times(columns, upper));
            double length = Math.sqrt(Vectors.dot(mean, mean));
            if (!(length > 1e-6 && total >= 1 && total <= upper.length - 1)) {
                break;
            }
            axis = new GroupAxis(Vectors.scaled(1 / length, mean), -length * total / (upper.length - total), length);
        }
        return axis;
    }

    /** In log-likelihood, over one standard normal. */
    private double gain(double[][] points) {
        return Arrays.stream(Matrices.times(points, direction))
                .map(place -> 0.5 * (place * place - Math.log(within()))
                        + Vectors.logSum(
                                Math.log(highShare()) - 0.5 * (place - high) * (place - high) / within(),
                                Math.log(1 - highShare()) - 0.5 * (place - low) * (place - low) / within()))
                .sum();
    }
}
