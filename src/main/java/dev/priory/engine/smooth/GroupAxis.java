package dev.priory.engine.smooth;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/** Finds the direction along which standardised points fall into groups: that between the means of the likeliest two normals with one covariance. */
final class GroupAxis {
    private static final int STEPS = 30;
    /** The share of the variance that is left within the groups is at least this. */
    private static final double LEAST_WITHIN = 0.02;

    private record Groups(double[] axis, double gain) {}

    private GroupAxis() {}

    /** The points have mean 0 and unit covariance. The search starts from a cut along each of the {@code starts}, which have length 1. */
    static double[] of(double[][] points, List<double[]> starts) {
        double[][] columns = Matrices.transposed(points, points[0].length);
        return starts.stream()
                .flatMap(start -> DoubleStream.of(-0.7, 0, 0.7).mapToObj(cut -> climb(points, columns, start, cut)))
                .max(Comparator.comparingDouble(Groups::gain))
                .orElseThrow()
                .axis();
    }

    /** EM. Across the axis, both groups are standard normal, so only the places along it count. */
    private static Groups climb(double[][] points, double[][] columns, double[] start, double cut) {
        double[] upper = Arrays.stream(Matrices.times(points, start))
                .map(place -> place > cut ? 0.99 : 0.01)
                .toArray();
        Groups groups = new Groups(start, Double.NEGATIVE_INFINITY);
        for (int step = 0; step < STEPS; step++) {
            double total = Vectors.sum(upper);
            double share = total / upper.length;
            double[] mean = Vectors.scaled(1 / total, Matrices.times(columns, upper));
            double high = Math.sqrt(Vectors.dot(mean, mean));
            if (!(high > 1e-6 && share < 1 - 1e-6)) {
                break;
            }
            double low = -high * share / (1 - share);
            double within = Math.max(LEAST_WITHIN, 1 + high * low);
            double[] axis = Vectors.scaled(1 / high, mean);
            double gain = -0.5 * upper.length * Math.log(within);
            for (int i = 0; i < upper.length; i++) {
                double place = Vectors.dot(points[i], axis);
                double above = share * Math.exp(-0.5 * (place - high) * (place - high) / within) + Double.MIN_NORMAL;
                double below =
                        (1 - share) * Math.exp(-0.5 * (place - low) * (place - low) / within) + Double.MIN_NORMAL;
                upper[i] = above / (above + below);
                gain += step == STEPS - 1 ? Math.log(above + below) + 0.5 * place * place : 0;
            }
            groups = new Groups(axis, step == STEPS - 1 ? gain : Double.NEGATIVE_INFINITY);
        }
        return groups;
    }
}
