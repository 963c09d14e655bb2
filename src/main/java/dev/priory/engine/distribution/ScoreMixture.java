package dev.priory.engine.distribution;

import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** A mixture of normals over the parameters' {@linkplain ParameterSpace scores}: a smooth prior for one patient. */
public final class ScoreMixture {
    /** Components whose means are all moved by {@code shift}. The weights of all parts together sum to 1. */
    public record Part(Components components, double[] weights, double[] shift) {
        public static Part of(Gaussian normal, double weight) {
            return new Part(
                    new Components(new double[][] {normal.mean()}, normal.covariance()),
                    new double[] {weight},
                    new double[normal.mean().length]);
        }

        double[] logDensities(double[][] columns) {
            return components.logDensities(columns, new double[][] {weights}, new double[][] {shift})[0];
        }

        /** The inverse covariance of the part as a whole. */
        double[][] precision() {
            double[][] between = Gaussian.Moments.of(
                            Matrices.transposed(components.means(), shift.length), Vectors.normalised(weights))
                    .covariance();
            return Matrices.inverse(Matrices.plus(components.shape().covariance(), 1, between));
        }
    }

    private final List<Part> parts;
    private final Supplier<List<double[][]>> precisions;

    public ScoreMixture(List<Part> parts) {
        this.parts =
                parts.stream().filter(part -> Vectors.sum(part.weights()) > 0).toList();
        precisions = new Lazy<>(() -> this.parts.stream().map(Part::precision).toList());
    }

    public int dimension() {
        return parts.get(0).shift().length;
    }

    /** At points that are given by coordinate. */
    public double[] logDensities(double[][] columns) {
        double[] logs = parts.get(0).logDensities(columns);
        for (Part part : parts.subList(1, parts.size())) {
            double[] own = part.logDensities(columns);
            Arrays.setAll(logs, i -> Vectors.logSum(logs[i], own[i]));
        }
        return logs;
    }

    /** How tightly the prior holds a point: the precisions of the parts, by their shares of the density there. */
    public double[][] precisionAt(double[] point) {
        double[][] columns = Matrices.transposed(new double[][] {point}, point.length);
        double[] shares = parts.stream()
                .mapToDouble(part -> part.logDensities(columns)[0])
                .toArray();
        Vectors.softmax(shares);
        double[][] precision = new double[point.length][point.length];
        for (int p = 0; p < shares.length; p++) {
            precision = Matrices.plus(precision, shares[p], precisions.get().get(p));
        }
        return precision;
    }

    /** Draws that cover the distribution more evenly than random ones would, by point. */
    public double[][] draw(int count, SplittableRandom random) {
        double[] weights =
                parts.stream().map(Part::weights).reduce(Vectors::joined).orElseThrow();
        int[] picks = Vectors.systematic(weights, count, random.nextDouble());
        double[][] points = UnitCube.normals(dimension(), count, random);
        int part = 0;
        int first = 0;
        for (int i = 0; i < count; i++) {
            while (picks[i] >= first + parts.get(part).weights().length) {
                first += parts.get(part++).weights().length;
            }
            Components components = parts.get(part).components();
            double[] mean = Vectors.plus(
                    components.means()[picks[i] - first], 1, parts.get(part).shift());
            points[i] = components.shape().at(mean).colour(points[i]);
        }
        return points;
    }
}
