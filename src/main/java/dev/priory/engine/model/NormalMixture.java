package dev.priory.engine.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A mixture of independent normals over a group of parameters. Each component is cut to the parameters' bounds.
 *
 * <p>A point of the unit cube maps to the group by Rosenblatt's transform: each parameter in turn takes its quantile
 * given the ones before it.
 */
final class NormalMixture {
    private final int[] members;
    private final double[] weights;

    /** By member, then component. */
    private final Marginal.Normal[][] normals;

    NormalMixture(int[] members, double[] weights, Marginal.Normal[][] normals) {
        this.members = members;
        double total = Arrays.stream(weights).sum();
        this.weights = Arrays.stream(weights).map(w -> w / total).toArray();
        this.normals = normals;
    }

    void fromUnitCube(double[] u, double[] x) {
        double[] given = weights.clone();
        for (int j = 0; j < members.length; j++) {
            x[members[j]] = quantile(normals[j], given, u[members[j]]);
            double[] logs = new double[given.length];
            for (int c = 0; c < given.length; c++) {
                logs[c] = Math.log(given[c]) + normals[j][c].logDensity(x[members[j]]);
            }
            double top = Arrays.stream(logs).max().orElseThrow();
            double total = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
            Arrays.setAll(given, c -> Math.exp(logs[c] - top) / total);
        }
    }

    private static double quantile(Marginal.Normal[] components, double[] shares, double p) {
        double[] quantiles = Arrays.stream(components)
                .mapToDouble(normal -> normal.quantile(p))
                .sorted()
                .toArray();
        double low = quantiles[0];
        double high = quantiles[quantiles.length - 1];
        DoubleUnaryOperator excess = x -> {
            double sum = -p;
            for (int c = 0; c < shares.length; c++) {
                sum += shares[c] < 1e-17 ? 0 : shares[c] * components[c].cdf(x);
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
