package dev.priory.engine.distribution;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * A mixture of independent normals over a group of parameters. Each component is cut to the parameters' bounds.
 *
 * <p>A point of the unit cube maps to the group by Rosenblatt's transform: each parameter in turn takes its quantile
 * given the ones before it.
 */
public final class NormalMixture {
    /** A component this far below the largest is lost in rounding. */
    private static final double NEGLIGIBLE_LOG = 45;

    private static final double NEGLIGIBLE_SHARE = 1e-17;

    private final int[] members;
    private final double[] weights;

    /** By member, then component. */
    private final Marginal.Normal[][] normals;

    /** By member, then component, so that the inner loop of the density runs over independent sums. */
    private final double[][] means;

    private final double[][] inverseSds;

    /** For each component, the logarithm of its weight times its density at its means. */
    private final double[] logTops;

    public NormalMixture(int[] members, double[] weights, Marginal.Normal[][] normals) {
        this.members = members;
        double total = Arrays.stream(weights).sum();
        this.weights = Arrays.stream(weights).map(w -> w / total).toArray();
        this.normals = normals;
        means = table(normals, Marginal.Normal::mean);
        inverseSds = table(normals, normal -> 1 / normal.sd());
        logTops = Arrays.stream(this.weights).map(Math::log).toArray();
        for (Marginal.Normal[] member : normals) {
            Arrays.setAll(logTops, c -> logTops[c] + member[c].logDensityAtMean());
        }
    }

    /** The logarithm of the group's density, for a node within the bounds. */
    double logDensity(double[] x) {
        double[] logs = logTops.clone();
        for (int j = 0; j < members.length; j++) {
            double value = x[members[j]];
            double[] mean = means[j];
            double[] inverseSd = inverseSds[j];
            for (int c = 0; c < logs.length; c++) {
                double z = (value - mean[c]) * inverseSd[c];
                logs[c] -= 0.5 * z * z;
            }
        }
        double top = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            top = Math.max(top, log);
        }
        double sum = 0;
        for (double log : logs) {
            sum += log > top - NEGLIGIBLE_LOG ? Math.exp(log - top) : 0;
        }
        return top + Math.log(sum);
    }

    private static double[][] table(Marginal.Normal[][] normals, ToDoubleFunction<Marginal.Normal> entry) {
        return Arrays.stream(normals)
                .map(row -> Arrays.stream(row).mapToDouble(entry).toArray())
                .toArray(double[][]::new);
    }

    void fromUnitCube(double[] u, double[] x) {
        double[] given = weights.clone();
        for (int j = 0; j < members.length; j++) {
            x[members[j]] = quantile(normals[j], given, u[members[j]]);
            double[] logs = new double[given.length];
            for (int c = 0; c < given.length; c++) {
                logs[c] = Math.log(given[c]) + normals[j][c].logDensity().applyAsDouble(x[members[j]]);
            }
            double top = Arrays.stream(logs).max().orElseThrow();
            double total = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
            Arrays.setAll(given, c -> Math.exp(logs[c] - top) / total);
        }
    }

    private static double quantile(Marginal.Normal[] components, double[] shares, double p) {
        double[] quantiles = IntStream.range(0, shares.length)
                .filter(c -> shares[c] >= NEGLIGIBLE_SHARE)
                .mapToDouble(c -> components[c].quantile(p))
                .sorted()
                .toArray();
        double low = quantiles[0];
        double high = quantiles[quantiles.length - 1];
        DoubleUnaryOperator excess = x -> {
            double sum = -p;
            for (int c = 0; c < shares.length; c++) {
                sum += shares[c] < NEGLIGIBLE_SHARE ? 0 : shares[c] * components[c].cdf(x);
            }
            return sum;
        };
        if (low == high || excess.applyAsDouble(low) >= 0) {
            return low;
        }
        if (excess.applyAsDouble(high) <= 0) {
            return high;
        }
        return new BrentSolver(1e-13, 1e-13 * (high - low), 0).solve(10_000, excess::applyAsDouble, low, high);
    }
}
