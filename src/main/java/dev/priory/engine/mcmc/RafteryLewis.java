package dev.priory.engine.mcmc;

import dev.priory.engine.numerics.StandardNormal;
import java.util.Arrays;
import org.hipparchus.stat.StatUtils;

/**
 * The run length of Raftery and Lewis (1992): the draws needed to estimate the 2.5% quantile to within 0.005 in
 * probability, 95% of the time. Independent draws need 3,746.
 *
 * <p>Whether a draw lies below the quantile is treated as a two-state Markov chain, thinned until BIC prefers first order
 * to second.
 */
public final class RafteryLewis {
    private static final double QUANTILE = 0.025;
    private static final double ACCURACY = 0.005;
    private static final double Z = StandardNormal.quantile(0.975);
    private static final double BURN_IN_ERROR = 0.001;

    private RafteryLewis() {}

    /** Burn-in included, in draws; infinite if the chains never cross the quantile in both directions. */
    public static double runLength(double[][] draws) {
        double cut = StatUtils.percentile(
                Arrays.stream(draws).flatMapToDouble(Arrays::stream).toArray(), 100 * QUANTILE);
        int thinning = 1;
        double[][][] triples = triples(draws, cut, thinning);
        while (prefersSecondOrder(triples) && draws[0].length / (thinning + 1) >= 8) {
            triples = triples(draws, cut, ++thinning);
        }
        double[][] pairs = new double[2][2];
        for (double[] chain : draws) {
            for (int i = thinning; i < chain.length; i += thinning) {
                pairs[chain[i - thinning] <= cut ? 1 : 0][chain[i] <= cut ? 1 : 0]++;
            }
        }
        double alpha = pairs[0][1] / (pairs[0][0] + pairs[0][1]);
        double beta = pairs[1][0] / (pairs[1][0] + pairs[1][1]);
        if (!(alpha > 0 && beta > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double burnIn =
                Math.log(BURN_IN_ERROR * (alpha + beta) / Math.max(alpha, beta)) / Math.log(Math.abs(1 - alpha - beta));
        double kept = (2 - alpha - beta) * alpha * beta / Math.pow(alpha + beta, 3) * Math.pow(Z / ACCURACY, 2);
        return thinning * (Math.ceil(Math.max(0, burnIn)) + Math.ceil(kept));
    }

    private static double[][][] triples(double[][] draws, double cut, int thinning) {
        double[][][] counts = new double[2][2][2];
        for (double[] chain : draws) {
            for (int i = 2 * thinning; i < chain.length; i += thinning) {
                counts[chain[i - 2 * thinning] <= cut ? 1 : 0][chain[i - thinning] <= cut ? 1 : 0][
                        chain[i] <= cut ? 1 : 0]++;
            }
        }
        return counts;
    }

    private static boolean prefersSecondOrder(double[][][] n) {
        double deviance = 0;
        double total = 0;
        for (int cell = 0; cell < 8; cell++) {
            int a = cell / 4;
            int b = cell / 2 % 2;
            int c = cell % 2;
            if (n[a][b][c] > 0) {
                double fitted = (n[a][b][0] + n[a][b][1])
                        * (n[0][b][c] + n[1][b][c])
                        / (n[0][b][0] + n[0][b][1] + n[1][b][0] + n[1][b][1]);
                deviance += 2 * n[a][b][c] * Math.log(n[a][b][c] / fitted);
                total += n[a][b][c];
            }
        }
        return deviance > 2 * Math.log(total);
    }
}
