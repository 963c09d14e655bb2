package dev.priory.engine.posterior;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * One peak of a posterior, thinned to enough nodes to draw it. A median and a band over several peaks would show a course that none of them has.
 *
 * <p>Each parameter's marginal is smoothed by a normal kernel of Silverman's width, for the posterior's effective sample size. So a posterior on a
 * few neighbouring nodes does not fall apart into them. That is done on normal scores under the model's own prior, where the width has a limit.
 * It nears that limit as one node takes all the weight, since the posterior's own spread then says nothing. The posterior is cut at the deep valleys of the parameter that has most, and each
 * part again with its own width.
 *
 * @param share of the whole posterior
 * @param parameter the place of the parameter that tells the peaks apart, or -1 where there is only one
 * @param median of that parameter within this peak
 * @param weights sum to 1
 */
public record Explanation(double share, int parameter, double median, double[][] nodes, double[] weights) {
    /** A valley is deep where the density is below this share of the lower of its two peaks. */
    private static final double VALLEY = 0.4;

    /** A lesser peak lies outside a 90% band anyway. */
    private static final double LEAST_SHARE = 0.05;

    /** The widest kernel in one dimension, in scores, which keeps two far nodes apart. In more dimensions, neighbours lie further apart. */
    private static final double WIDEST = 0.15;

    /** A node on a bound has the score of this share. */
    private static final double EDGE = 1e-6;

    private static final NormalDistribution STANDARD = new NormalDistribution();

    private static final int GRID = 128;
    private static final int MOST_NODES = 600;

    /** By rising value of the parameter. */
    public static List<Explanation> of(ParameterSpace space, double[][] nodes, double[] weights) {
        Explanation whole = thinned(1, -1, nodes, weights);
        double size = new Posterior(weights).effectiveSampleSize();
        double widest = WIDEST * Math.sqrt(space.dimension());
        int parameter = -1;
        List<Double> cuts = List.of();
        for (int j = 0; j < space.dimension(); j++) {

            List<Double> own = cuts(
                    Arrays.stream(whole.nodes)
                            .mapToDouble(score(space, nodes, j))
                            .toArray(),
                    whole.weights,
                    Math.min(size, MOST_NODES),
                    widest);
            if (own.size() > cuts.size()) {
                parameter = j;
                cuts = own;
            }
        }
        if (cuts.isEmpty()) {
            return List.of(whole);
        }
        double[] values =
                Arrays.stream(nodes).mapToDouble(score(space, nodes, parameter)).toArray();
        var parts = new ArrayList<Explanation>();
        for (int i = 0; i <= cuts.size(); i++) {
            double from = i == 0 ? Double.NEGATIVE_INFINITY : cuts.get(i - 1);
            double to = i == cuts.size() ? Double.POSITIVE_INFINITY : cuts.get(i);
            double[] own = between(values, weights, from, to);
            parts.add(thinned(Vectors.sum(own), parameter, nodes, own));
        }
        return parts;
    }

    /** A parameter of a mixture has no prior of its own, and is measured by the spread of all the nodes. */
    private static ToDoubleFunction<double[]> score(ParameterSpace space, double[][] nodes, int parameter) {
        if (space.shareBelow(parameter, nodes[0][parameter]).isEmpty()) {
            double sd = new WeightedSample(Matrices.column(nodes, parameter))
                    .summary(Vectors.filled(nodes.length, 1))
                    .sd();
            return node -> sd > 0 ? node[parameter] / sd : 0;
        }
        return node -> STANDARD.inverseCumulativeProbability(Math.max(
                EDGE,
                Math.min(1 - EDGE, space.shareBelow(parameter, node[parameter]).orElseThrow())));
    }

    /** The {@code weights} are a part of the posterior, whose effective sample size is {@code size}. */
    private static List<Double> cuts(double[] values, double[] weights, double size, double widest) {
        return deepestValley(values, weights, size * Vectors.sum(weights), widest).stream()
                .boxed()
                .flatMap(cut -> Stream.of(
                        cuts(values, between(values, weights, Double.NEGATIVE_INFINITY, cut), size, widest),
                        List.of(cut),
                        cuts(values, between(values, weights, cut, Double.POSITIVE_INFINITY), size, widest)))
                .flatMap(List::stream)
                .toList();
    }

    private static double[] between(double[] values, double[] weights, double from, double to) {
        return IntStream.range(0, values.length)
                .mapToDouble(k -> values[k] >= from && values[k] < to ? weights[k] : 0)
                .toArray();
    }

    private static OptionalDouble deepestValley(double[] values, double[] weights, double size, double widest) {
        Summary summary = new WeightedSample(values).summary(weights);
        double width = Math.min(widest, Math.max(widest / size, 0.9 * summary.sd() * Math.pow(size, -0.2)));
        double[] grid = new double[GRID];
        double[] density = new double[GRID];
        Arrays.setAll(grid, i -> summary.p05() - width + (summary.p95() - summary.p05() + 2 * width) * i / (GRID - 1));
        for (int i = 0; i < GRID && width > 0; i++) {
            for (int k = 0; k < values.length; k++) {
                double z = (grid[i] - values[k]) / width;
                density[i] += weights[k] * Math.exp(-z * z / 2);
            }
        }
        OptionalDouble found = OptionalDouble.empty();
        double depth = VALLEY;
        for (int i = 1; i < GRID; i++) {
            double lowerPeak =
                    Math.min(Vectors.max(Arrays.copyOf(density, i)), Vectors.max(Arrays.copyOfRange(density, i, GRID)));
            if (density[i] < depth * lowerPeak) {
                double below = Vectors.sum(between(values, weights, Double.NEGATIVE_INFINITY, grid[i]));
                if (Math.min(below, Vectors.sum(weights) - below) >= LEAST_SHARE) {
                    found = OptionalDouble.of(grid[i]);
                    depth = density[i] / lowerPeak;
                }
            }
        }
        return found;
    }

    /** Picks nodes in proportion to their weights, and evenly along one parameter. */
    private static Explanation thinned(double share, int parameter, double[][] nodes, double[] weights) {
        if (nodes[0].length == 0) {
            return new Explanation(share, parameter, Double.NaN, nodes, weights);
        }
        double[] values = Matrices.column(nodes, Math.max(0, parameter));
        int[] order = Vectors.order(values);
        double[] counts = new double[nodes.length];
        for (int pick : Vectors.systematic(Vectors.select(weights, order), MOST_NODES, 0.5)) {
            counts[order[pick]]++;
        }
        int[] kept = Vectors.positive(counts);
        return new Explanation(
                share,
                parameter,
                new WeightedSample(values).summary(weights).p50(),
                Vectors.select(nodes, kept),
                Vectors.normalised(Vectors.select(counts, kept)));
    }
}
