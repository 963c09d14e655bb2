package dev.priory.engine.numerics;

import java.util.Arrays;
import org.hipparchus.analysis.solvers.BrentSolver;

/** The values of one quantity at the nodes, sorted once so that any weights can be summarised quickly. */
public final class WeightedSample {
    /** Neighbouring nodes with like errors are merged into normals of up to this weight, with their mean and variance. */
    private static final double BIN_WEIGHT = 1.0 / 400;

    private static final double LIKE_ERRORS = 1.1;

    private final double[] values;
    private final int[] order;

    public WeightedSample(double[] values) {
        this.values = values;
        this.order = Vectors.order(values);
    }

    /** The share of the weight whose nodes have no value. */
    public double unknownShare(double[] weights) {
        return order.length == values.length ? 0 : unknownShare(values, weights);
    }

    /** The same for values that need no sorting. */
    public static double unknownShare(double[] values, double[] weights) {
        double unknown = 0;
        for (int k = 0; k < values.length; k++) {
            unknown += Double.isNaN(values[k]) ? weights[k] : 0;
        }
        return unknown / Vectors.sum(weights);
    }

    private double definedWeight(double[] weights) {
        double total = 0;
        for (int k : order) {
            total += weights[k];
        }
        return total;
    }

    /** Of the nodes that have a value. */
    public Summary summary(double[] weights) {
        return summary(weights, 0.05);
    }

    /** The same, where {@code p05} and {@code p95} each leave this share of those nodes outside. */
    public Summary summary(double[] weights, double tail) {
        double total = 0;
        double mean = 0;
        for (int k : order) {
            total += weights[k];
            mean += weights[k] * values[k];
        }
        mean /= total;
        double[] levels = {tail, 0.5, 1 - tail, Double.POSITIVE_INFINITY};
        double[] quantiles = new double[3];
        int found = 0;
        double reached = 0;
        double variance = 0;
        for (int k : order) {
            if (weights[k] > 0) {
                variance += weights[k] * (values[k] - mean) * (values[k] - mean);
                reached += weights[k];
                for (; reached >= (levels[found] - 1e-12) * total; found++) {
                    quantiles[found] = values[k];
                }
            }
        }
        return new Summary(mean, Math.sqrt(variance / total), quantiles[0], quantiles[1], quantiles[2]);
    }

    /** The distribution of a reading: each node's centre plus its normal error, both on the error's scale. */
    public Readings readings(double[] weights, double[] centres, double[] sds) {
        var readings = new Readings();
        double most = BIN_WEIGHT * definedWeight(weights);
        double weight = 0;
        double origin = 0;
        double firstSd = 0;
        double first = 0;
        double second = 0;
        for (int k : order) {
            double w = weights[k];
            if (!(w > 1e-12 * most && sds[k] >= 0 && Double.isFinite(sds[k]))) {
                continue;
            }
            double centre = Math.max(centres[k], -Double.MAX_VALUE);
            if (weight == 0
                    || weight + w > most
                    || centre - origin > firstSd
                    || sds[k] > LIKE_ERRORS * firstSd
                    || LIKE_ERRORS * sds[k] < firstSd) {
                readings.add(weight, origin, first, second);
                weight = 0;
                first = 0;
                second = 0;
                origin = centre;
                firstSd = sds[k];
            }
            weight += w;
            first += w * (centre - origin);
            second += w * ((centre - origin) * (centre - origin) + sds[k] * sds[k]);
        }
        readings.add(weight, origin, first, second);
        return readings;
    }

    /** A mixture of normals, ascending by mean. */
    public static final class Readings {
        private double[] bins = new double[3 * 64];
        private int length;
        private double total;

        public boolean isEmpty() {
            return length == 0;
        }

        public double cdf(double x) {
            double sum = 0;
            for (int i = 0; i < length; i += 3) {
                sum += bins[i] * (x == bins[i + 1] ? 0.5 : NormalTable.cdf((x - bins[i + 1]) / bins[i + 2]));
            }
            return sum / total;
        }

        /** For p between 0 and 1. The search starts from the normals around that share of the weight. */
        public double quantile(double p) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            double reached = 0;
            for (int i = 0; i < length; i += 3) {
                if (reached + bins[i] >= p / 2 * total) {
                    low = Math.min(low, bins[i + 1] - 3 * bins[i + 2]);
                }
                if (reached <= (1 + p) / 2 * total) {
                    high = Math.max(high, bins[i + 1] + 3 * bins[i + 2]);
                }
                reached += bins[i];
            }
            // Below this, a logarithm stands for 0.
            low = low == -Double.MAX_VALUE && high > -800 ? -800 : low;
            if (!(low < high) || cdf(low) >= p) {
                return widened(low, high, p, -1);
            }
            if (cdf(high) <= p) {
                return widened(high, low, p, 1);
            }
            return solve(low, high, p);
        }

        /** Very wide errors outside the bracket can still reach past it. */
        private double widened(double end, double other, double p, int direction) {
            double width = Math.abs(end - other);
            for (int i = 0; i < 60 && width > 0 && end != -800; i++, width *= 2) {
                double beyond = end + direction * width;
                if (direction * (cdf(beyond) - p) > 0) {
                    return solve(Math.min(end, beyond), Math.max(end, beyond), p);
                }
            }
            return end;
        }

        /** As a normal score, the distribution function is nearly a straight line, whose root takes few steps. */
        private double solve(double low, double high, double p) {
            double wanted = StandardNormal.quantile(p);
            return new BrentSolver(1e-9, 1e-12 * (high - low), 1e-9)
                    .solve(
                            1_000,
                            x -> StandardNormal.quantile(Math.max(1e-15, Math.min(1 - 1e-15, cdf(x)))) - wanted,
                            low,
                            high);
        }

        private void add(double weight, double origin, double first, double second) {
            if (weight > 0) {
                bins = length == bins.length ? Arrays.copyOf(bins, 2 * length) : bins;
                double offset = first / weight;
                bins[length++] = weight;
                bins[length++] = origin + offset;
                bins[length++] = Math.sqrt(Math.max(0, second / weight - offset * offset));
                total += weight;
            }
        }
    }
}
