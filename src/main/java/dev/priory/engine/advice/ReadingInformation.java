package dev.priory.engine.advice;

import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.SuccessRates;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The mutual information I = H(S) - integral p(y) H(S | y) dy between a success S and a reading y.
 *
 * <p>Node k has the weight v_k, a verdict, and a normal reading. The axis of y is halved until each panel is at most two
 * sds of the narrowest node that reaches into it, and a Gauss-Legendre rule is applied there. So the work follows the
 * nodes, however narrow their errors are against their spread. All readings beyond a limit are one outcome. A node with
 * no positive sd, or with the logarithm of 0 as its centre, gives no usable value, and counts as below the lower limit. A node without a
 * centre keeps its weight whatever the reading shows, as it does in a prediction.
 */
final class ReadingInformation {
    /** In sds. A normal has 2e-9 of its mass beyond. */
    private static final double REACH = 6;

    private static final double WIDEST_PANEL = 2;

    /** Below these, as a share of the centre and in itself, doubles cannot resolve an sd. */
    private static final double NARROWEST_SHARE = 1e-11;

    private static final double NARROWEST = 1e-150;
    private static final double LARGEST = 1e150;
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(6, 0, 1);

    /** {@code nodesAfter} is 1 over the expected sum of the squared weights after the reading. */
    record Result(double bits, double censored, double nodesAfter) {}

    /** Among the nodes that have a centre. */
    private final double[] weights;

    private final double[] verdicts;
    private final double[] centres;
    private final double[] sds;
    private final Workers workers;
    /** The weights of the nodes without a centre, by their verdict. */
    private final double[] unknown = new double[2];

    private double entropyLeft;
    private double squares;

    private ReadingInformation(double[] weights, double[] verdicts, double[] centres, double[] sds, Workers workers) {
        this.workers = workers;
        double[] known = weights.clone();
        for (int k = 0; k < known.length; k++) {
            if (Double.isNaN(centres[k])) {
                unknown[(int) verdicts[k]] += known[k];
                known[k] = 0;
            }
        }
        this.weights = Vectors.normalised(known);
        this.verdicts = verdicts;
        this.centres = centres;
        this.sds = new double[sds.length];
        Arrays.setAll(this.sds, k -> sds[k] > 0 ? Math.max(sds[k], NARROWEST_SHARE * Math.abs(centres[k])) : 0);
    }

    /**
     * The weights sum to 1, and a node with weight has a verdict of 0 or 1. Centres, sds and limits are on the scale of
     * the error, and a limit may be infinite.
     */
    static Result of(
            double[] weights,
            double[] verdicts,
            double[] centres,
            double[] sds,
            double lower,
            double upper,
            Workers workers) {
        return new ReadingInformation(weights, verdicts, centres, sds, workers)
                .between(lower, upper, entropy(SuccessRates.rate(weights, verdicts)));
    }

    /** In bits. */
    static double entropy(double rate) {
        return weightedEntropy(rate, 1 - rate);
    }

    private Result between(double lower, double upper, double before) {
        var below = new Outcome();
        var above = new Outcome();
        double from = Double.POSITIVE_INFINITY;
        double to = Double.NEGATIVE_INFINITY;
        for (int k : Vectors.positive(weights)) {
            if (isUsable(k)) {
                below.add(k, NormalTable.cdf((lower - centres[k]) / sds[k]));
                above.add(k, NormalTable.cdf((centres[k] - upper) / sds[k]));
                from = Math.min(from, centres[k] - REACH * sds[k]);
                to = Math.max(to, centres[k] + REACH * sds[k]);
            } else {
                (centres[k] >= LARGEST ? above : below).add(k, 1);
            }
        }
        double censored = below.close() + above.close();
        if (Math.max(from, lower) < Math.min(to, upper)) {
            integrate(
                    Math.max(from, lower),
                    Math.min(to, upper),
                    IntStream.of(Vectors.positive(weights))
                            .filter(this::isUsable)
                            .toArray());
        }

        return new Result(Math.max(0, before - entropyLeft), Math.min(1, censored), Math.max(1, 1 / squares));
    }

    private boolean isUsable(int k) {
        return sds[k] > NARROWEST && sds[k] < LARGEST && Math.abs(centres[k]) < LARGEST;
    }

    private void integrate(double from, double to, int[] candidates) {
        workers.checkStop();
        int[] near = new int[candidates.length];
        int count = 0;
        double narrowest = Double.POSITIVE_INFINITY;
        for (int k : candidates) {
            if (centres[k] + REACH * sds[k] > from && centres[k] - REACH * sds[k] < to) {
                near[count++] = k;
                narrowest = Math.min(narrowest, sds[k]);
            }
        }
        double width = to - from;
        if (width > WIDEST_PANEL * narrowest) {
            int[] inside = count == candidates.length ? candidates : Arrays.copyOf(near, count);
            integrate(from, from + width / 2, inside);
            integrate(from + width / 2, to, inside);
            return;
        }
        for (int point = 0; point < RULE.getNumberOfPoints() && count > 0; point++) {
            double y = from + width * RULE.getPoint(point);
            double span = width * RULE.getWeight(point);
            var outcome = new Outcome();
            for (int i = 0; i < count; i++) {
                int k = near[i];
                outcome.add(k, span / sds[k] * Math.exp(NormalTable.logDensity((y - centres[k]) / sds[k])));
            }
            outcome.close();
        }
    }

    /** (a + b) times the entropy of a against b. */
    private static double weightedEntropy(double a, double b) {
        return a > 0 && b > 0 ? ((a + b) * Math.log(a + b) - a * Math.log(a) - b * Math.log(b)) / Math.log(2) : 0;
    }

    /** One thing that the reading could show. */
    private final class Outcome {
        private double successes;
        private double failures;
        private double ownSquares;

        void add(int node, double chance) {
            double joint = weights[node] * chance;
            successes += joint * verdicts[node];
            failures += joint * (1 - verdicts[node]);
            ownSquares += joint * joint;
        }

        /** Enters it in the totals, and returns its chance. */
        double close() {
            double chance = successes + failures;
            double known = 1 - unknown[0] - unknown[1];
            entropyLeft +=
                    weightedEntropy(known * successes + chance * unknown[1], known * failures + chance * unknown[0]);
            squares += chance > 0 ? ownSquares / chance : 0;
            return chance;
        }
    }
}
