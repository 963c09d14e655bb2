package dev.priory.engine.posterior;

import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * What becomes of a node whose simulation fails: it keeps its weight, and counts on the worse side. So no measurement
 * rules it out, it lies beyond both ends of an interval, and {@link SuccessRates} counts it against a treatment.
 *
 * <p>A level that grows without bound is no failure. It has a huge value, which is weighed and judged like any other.
 */
public final class FailedRuns {
    /** A smaller share of a posterior is not worth a warning. */
    static final double NEGLIGIBLE = 1e-6;

    /** What a 90% interval leaves on each side. */
    private static final double TAIL = 0.05;

    private FailedRuns() {}

    /** The nodes whose run failed before it reached one of the sites. */
    static int[] among(List<Forecast> forecasts) {
        var failed = new BitSet();
        for (Forecast forecast : forecasts) {
            double[] values = forecast.values();
            for (int k = 0; k < values.length; k++) {
                if (Double.isNaN(values[k]) && forecast.runs().failed(k)) {
                    failed.set(k);
                }
            }
        }
        return failed.stream().toArray();
    }

    /**
     * The log-likelihoods of a patient's measurements, where a node that failed before one of them has the mean of the
     * others. Its share of the posterior is then its share of the prior.
     */
    public static double[] keepingWeight(
            double[] logPrior, double[] logLikelihoods, List<Forecast> forecasts, double temperature) {
        int[] failed = among(forecasts);
        if (failed.length == 0) {
            return logLikelihoods;
        }
        double[] others = logPrior.clone();
        Arrays.stream(failed).forEach(k -> others[k] = Double.NEGATIVE_INFINITY);
        double[] joint = Vectors.plus(others, 1 / temperature, logLikelihoods);
        if (Vectors.max(joint) == Double.NEGATIVE_INFINITY) {
            return logLikelihoods;
        }
        double mean = temperature * (Vectors.softmax(joint) - Vectors.softmax(others));
        double[] kept = logLikelihoods.clone();
        Arrays.stream(failed).forEach(k -> kept[k] = mean);
        return kept;
    }

    /** The mean and the median of the nodes that have a value, and a 90% interval that holds wherever the others lie, if there is one. */
    public static Optional<Summary> band(WeightedSample sample, double[] weights) {
        double tail = tail(sample.unknownShare(weights));
        return tail > 0 ? Optional.of(sample.summary(weights, tail)) : Optional.empty();
    }

    /** The share of the known values that each end of an interval may leave outside, beside this share of unknown ones. */
    static double tail(double unknown) {
        return Math.max(0, TAIL - unknown) / (1 - Math.min(TAIL, unknown));
    }

    /** For the bands of one quantity. {@code unknown} is the largest share of the posterior without a value. */
    public static Optional<Warning> ofUnknown(String what, double unknown) {
        return unknown <= NEGLIGIBLE
                ? Optional.empty()
                : Optional.of(
                        Warning.of(
                                WarningCode.FAILED_SIMULATIONS,
                                "%s is unknown for %.3g%% of the posterior, where the simulation fails or gives no value. %s",
                                what,
                                100 * unknown,
                                tail(unknown) > 0
                                        ? "Its 90% interval allows for any value there."
                                        : "It has no 90% interval, and is left out. Bound the model's priors to where it can be solved."));
    }

    /** For a quantity whose nodes have the share {@code unbounded} of runs without a bound. */
    public static Optional<Warning> ofUnbounded(String what, double unbounded) {
        return unbounded <= NEGLIGIBLE
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.NO_STEADY_STATE,
                        "With a chance of %.3g%%, the doses reach no steady state and the drug builds up without limit. %s may then show huge numbers, which mean just that. Go by the median.",
                        100 * unbounded,
                        what));
    }
}
