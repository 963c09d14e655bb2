package dev.priory.engine.mcmc;

import dev.priory.engine.numerics.StandardNormal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.ranking.NaNStrategy;
import org.hipparchus.stat.ranking.NaturalRanking;
import org.hipparchus.stat.ranking.TiesStrategy;

/**
 * How well chains have mixed in one quantity: the rank-normalised split R-hat and the bulk effective sample size of
 * Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021, Bayesian Analysis 16).
 *
 * @param rHat the larger of the values for the draws and for their distances from the median; infinite where chains are stuck
 */
public record Mixing(double rHat, double effectiveSampleSize) {
    /** {@code draws} are by chain, all of one length of at least 4. Empty if they are all the same number. */
    public static Optional<Mixing> of(double[][] draws) {
        int half = draws[0].length / 2;
        double[] all = Arrays.stream(draws)
                .flatMapToDouble(chain -> Arrays.stream(chain, chain.length - 2 * half, chain.length))
                .toArray();
        if (StatUtils.min(all) == StatUtils.max(all)) {
            return Optional.empty();
        }
        double median = StatUtils.percentile(all, 50);
        double[][] bulk = normalScores(all, half);
        double folded = rHat(normalScores(
                Arrays.stream(all).map(value -> Math.abs(value - median)).toArray(), half));
        return Optional.of(new Mixing(
                Double.isNaN(folded) ? rHat(bulk) : Math.max(rHat(bulk), folded), effectiveSampleSize(bulk)));
    }

    /** The normal quantiles of the ranks, cut into half chains. */
    private static double[][] normalScores(double[] values, int length) {
        double[] ranks = new NaturalRanking(NaNStrategy.MAXIMAL, TiesStrategy.AVERAGE).rank(values);
        return IntStream.range(0, values.length / length)
                .mapToObj(c -> Arrays.stream(ranks, c * length, (c + 1) * length)
                        .map(rank -> StandardNormal.quantile((rank - 0.375) / (values.length + 0.25)))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double rHat(double[][] chains) {
        return Math.sqrt(totalVariance(chains) / withinVariance(chains));
    }

    private static double withinVariance(double[][] chains) {
        return Arrays.stream(chains).mapToDouble(StatUtils::variance).average().orElseThrow();
    }

    private static double totalVariance(double[][] chains) {
        int n = chains[0].length;
        return withinVariance(chains) * (n - 1) / n
                + StatUtils.variance(
                        Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray());
    }

    /** Sums autocorrelations in pairs while the pairs stay positive, and never lets a pair exceed the one before (Geyer). */
    private static double effectiveSampleSize(double[][] chains) {
        int n = chains[0].length;
        double within = withinVariance(chains);
        double total = totalVariance(chains);
        double[] means = Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray();
        IntToDoubleFunction correlation = lag -> {
            double covariance = 0;
            for (int c = 0; c < chains.length; c++) {
                for (int i = lag; i < n; i++) {
                    covariance += (chains[c][i] - means[c]) * (chains[c][i - lag] - means[c]);
                }
            }
            return lag == 0 ? 1 : 1 - (within - covariance / n / chains.length) / total;
        };
        double time = -1;
        double pair = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < n; lag += 2) {
            pair = Math.min(pair, correlation.applyAsDouble(lag) + correlation.applyAsDouble(lag + 1));
            if (!(pair > 0)) {
                break;
            }
            time += 2 * pair;
        }
        double draws = (double) n * chains.length;
        return draws / Math.max(time, 1 / Math.log10(draws));
    }
}
