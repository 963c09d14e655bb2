package dev.priory.engine.prior;

import dev.priory.engine.patient.Measurement;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The nodes {@code from} to {@code to - 1} of a prior, which were drawn from one patient's posterior. They have weighed
 * that patient's measurements already, so a prediction for the same patient leaves them out.
 *
 * <p>The patient is known by a short digest of their first {@code measurements}, and not by their id. That finds them in
 * a request without an id and after later measurements, and leaves nothing to erase.
 */
public record PooledDraws(int measurements, int digest, int from, int to) {
    /** The measurements are in the order of time. */
    public static PooledDraws of(List<Measurement> measurements, int from, int to) {
        return new PooledDraws(measurements.size(), digest(measurements), from, to);
    }

    public boolean belongTo(List<Measurement> own) {
        return own.size() >= measurements && digest(own.subList(0, measurements)) == digest;
    }

    private static int digest(List<Measurement> measurements) {
        long state = 0;
        for (Measurement one : measurements) {
            for (long bits : new long[] {
                Double.doubleToLongBits(one.time()), one.observable().hashCode(), Double.doubleToLongBits(one.value())
            }) {
                state = new SplittableRandom(state ^ bits).nextLong();
            }
        }
        return (int) state;
    }
}
