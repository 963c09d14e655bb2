package dev.priory.engine.posterior;

import dev.priory.engine.prior.Refits;
import java.util.stream.IntStream;

/**
 * A 90% interval for a success rate, from a prior's {@link Refits}. Those tuned like the prior give its sampling
 * error. Those without smoothing show how far from it the data allow the truth to be. The wider margin counts.
 *
 * <p>It works on asin(sqrt(rate)), where a share's variance does not depend on its size. Percentiles would be too narrow
 * near 0 and 1, just where a cohort happens to lack the patients who would have widened them.
 */
record RateInterval(double low, double high) {
    private static final double TUNED_DISTANCES = 1.645;

    /** Unsmoothed refits vary much more than the rate errs. This factor was set by simulation. */
    private static final double UNSMOOTHED_DISTANCES = 1.0;

    /** On smooth components they vary less than it errs, as they keep the components' shape. This too was set by simulation. */
    private static final double SMOOTH_DISTANCES = 2.0;

    /** {@code refitted} has the rate under each refit, or NaN where that rules the patient out. Such a refit leaves the
     * rate open, and counts as a draw from all the rates that there are. */
    static RateInterval of(double rate, double[] refitted, boolean smooth) {
        double centre = angle(rate);
        double margin = Math.max(
                TUNED_DISTANCES * distance(centre, refitted, true),
                (smooth ? SMOOTH_DISTANCES : UNSMOOTHED_DISTANCES) * distance(centre, refitted, false));
        return margin == 0
                ? new RateInterval(rate, rate)
                : new RateInterval(Math.min(rate, share(centre - margin)), Math.max(rate, share(centre + margin)));
    }

    /**
     * Refits cannot show an outcome that no node has. So the interval reaches at least as far from 0 and 1 as a share
     * that so many draws would all miss, one time in twenty.
     */
    RateInterval allowingUnseen(double draws) {
        double unseen = 1 - Math.pow(0.05, 1 / draws);
        return new RateInterval(Math.min(low, 1 - unseen), Math.max(high, unseen));
    }

    /** The root mean square. */
    private static double distance(double centre, double[] refitted, boolean tuned) {
        return Math.sqrt(IntStream.range(0, refitted.length)
                .filter(i -> Refits.isTuned(i) == tuned)
                .mapToDouble(i -> Double.isFinite(refitted[i])
                        ? Math.pow(angle(refitted[i]) - centre, 2)
                        : Math.pow(Math.PI / 4 - centre, 2) + Math.PI * Math.PI / 48)
                .average()
                .orElse(0));
    }

    private static double angle(double share) {
        return Math.asin(Math.sqrt(Math.min(1, share)));
    }

    private static double share(double angle) {
        double sine = Math.sin(Math.max(0, Math.min(Math.PI / 2, angle)));
        return sine * sine;
    }
}
