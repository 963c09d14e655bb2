package dev.priory.engine.posterior;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The success rate sum_k v_k r(x_k) of one patient's treatments, with its bootstrap interval. */
public final class SuccessRates {

    private final double[] prior;
    private final @Nullable Refits refits;
    private final double[] posterior;

    /** Whether the points are draws from a density, and so leave a Monte Carlo error. */
    private final boolean sampled;

    /** How many draws the posterior is worth: its effective nodes, or the cohort's patients like this one if they are more. */
    private final double draws;

    /** The tempered likelihood, up to a factor. */
    private final double[] likelihoods;

    /** The nodes that have weight in some resampled posterior. */
    private final int[] refitted;

    SuccessRates(
            double[] prior,
            PopulationPrior population,
            @Nullable Refits refits,
            double[] logLikelihoods,
            Posterior posterior) {
        this.prior = prior;
        this.refits = refits;
        sampled = population instanceof SmoothPrior;
        this.posterior = posterior.weights();
        draws = Math.max(posterior.effectiveSampleSize(), population.patients() * alikeShare(prior, this.posterior));
        likelihoods = Posterior.of(new double[prior.length], logLikelihoods, population.temperature())
                .weights();
        refitted = IntStream.range(0, prior.length)
                .filter(k -> refits != null && likelihoods[k] > 0 && refits.reach(k))
                .toArray();
    }

    /** The effective share of draws from the prior, once they are reweighted to the posterior. */
    private static double alikeShare(double[] prior, double[] posterior) {
        double sum = 0;
        for (int k = 0; k < prior.length; k++) {
            sum += posterior[k] > 0 ? posterior[k] * posterior[k] / prior[k] : 0;
        }
        return 1 / sum;
    }

    /** The rate under any weights, where a node without a verdict counts as a failure. */
    public static double rate(double[] weights, double[] verdicts) {
        return Vectors.dot(weights, orElse(verdicts, 0)) / Vectors.sum(weights);
    }

    /** The verdicts, with {@code worst} for the nodes that have none. */
    public static double[] orElse(double[] verdicts, double worst) {
        double[] all = new double[verdicts.length];
        Arrays.setAll(all, k -> Double.isNaN(verdicts[k]) ? worst : verdicts[k]);
        return all;
    }

    private static double amongJudged(double[] weights, double[] verdicts) {
        double successes = 0;
        double judged = 0;
        for (int k = 0; k < weights.length; k++) {
            if (!Double.isNaN(verdicts[k])) {
                successes += weights[k] * verdicts[k];
                judged += weights[k];
            }
        }
        return successes / judged;
    }

    /** A node without a verdict counts as a failure. Empty, with a warning, if most of the posterior has none. */
    public Optional<Prediction.SuccessRate> of(String name, double[] verdicts, List<Warning> warnings) {
        return of(name, verdicts, 0, warnings);
    }

    /** The same for the chance of harm, where a node without a verdict counts as harmed. */
    public Optional<Prediction.SuccessRate> ofHarm(String name, double[] verdicts, List<Warning> warnings) {
        return of(name, verdicts, 1, warnings);
    }

    private Optional<Prediction.SuccessRate> of(String name, double[] verdicts, double worst, List<Warning> warnings) {
        double unjudged = 0;
        for (int k = 0; k < verdicts.length; k++) {
            unjudged += Double.isNaN(verdicts[k]) ? posterior[k] : 0;
        }
        if (unjudged > 0.5) {
            warnings.add(Warning.of(
                    WarningCode.NO_SUCCESS_RATE,
                    "Treatment '%s' has no success rate: its simulation fails, or its condition is undefined, for %.0f%% of the posterior.",
                    name,
                    100 * unjudged));
            return Optional.empty();
        }
        if (unjudged > FailedRuns.NEGLIGIBLE) {
            warnings.add(Warning.of(
                    WarningCode.FAILED_SIMULATIONS,
                    "Treatment '%s' could not be judged for %.2g%% of the posterior. That part counts against it%s.",
                    name,
                    100 * unjudged,
                    refits == null || refits.isEmpty() ? "" : ", and its interval allows for either outcome"));
        }
        double[] cautious = orElse(verdicts, worst);
        double rate = amongJudged(posterior, cautious);
        Double error = sampled ? Double.valueOf(monteCarloError(cautious, rate)) : null;
        if (refits == null || refits.isEmpty()) {
            // Any width would pass for a 90% interval, which takes refits.
            Double end = refits == null ? null : rate;
            return Optional.of(new Prediction.SuccessRate(rate, end, end, amongJudged(prior, cautious), error, null));
        }
        RateInterval interval = RateInterval.of(
                        amongJudged(posterior, verdicts), resampledRates(refits.weights(), verdicts), sampled)
                .allowingUnseen(draws);
        double low = interval.low();
        double high = interval.high();
        return Optional.of(new Prediction.SuccessRate(
                rate,
                low * (1 - unjudged),
                Math.min(1, high + unjudged * (1 - high)),
                amongJudged(prior, cautious),
                error,
                null));
    }

    /** The nodes whose verdicts matter: the others hold at most {@code rest} of the posterior, and of each resampled one. */
    public int[] carriers(double rest) {
        double[] largest = posterior.clone();
        for (float[] weights : Objects.requireNonNullElse(refits, Refits.NONE).weights()) {
            double total = 0;
            for (int k = 0; k < largest.length; k++) {
                total += weights[k] * likelihoods[k];
            }
            for (int k = 0; k < largest.length && total > 0; k++) {
                largest[k] = Math.max(largest[k], weights[k] * likelihoods[k] / total);
            }
        }
        return new Posterior(largest).carriers(rest);
    }

    /** The standard error that random draws would leave. Evenly spread ones leave less. */
    private double monteCarloError(double[] verdicts, double rate) {
        double variance = 0;
        for (int k = 0; k < verdicts.length; k++) {
            double pull = posterior[k] * (verdicts[k] - rate);
            variance += pull * pull;
        }
        return Math.sqrt(variance);
    }

    private double[] resampledRates(float[][] samples, double[] verdicts) {
        int[] nodes =
                Arrays.stream(refitted).filter(k -> !Double.isNaN(verdicts[k])).toArray();
        return Arrays.stream(samples)
                .mapToDouble(weights -> {
                    double successes = 0;
                    double total = 0;
                    for (int k : nodes) {
                        double v = weights[k] * likelihoods[k];
                        successes += v * verdicts[k];
                        total += v;
                    }
                    return successes / total;
                })
                .toArray();
    }
}
