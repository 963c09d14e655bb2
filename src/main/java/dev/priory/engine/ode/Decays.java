package dev.priory.engine.ode;

import dev.priory.engine.expression.ColumnRoutine;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What spans of time do to each mode, in each lane. Regular doses repeat their spans, so the latest few are kept.
 * Not thread-safe.
 */
final class Decays {
    private static final int KEPT = 6;

    /** exp(x) is 0 or infinite beyond this. */
    private static final double FARTHEST = 750;

    private static final int MOST_DOUBLINGS = 1_100;
    private static final double[] POWERS_OF_TWO = IntStream.rangeClosed(-MOST_DOUBLINGS, MOST_DOUBLINGS)
            .mapToDouble(k -> Math.scalb(1.0, k))
            .toArray();

    /** ln 2 in two parts, of which the first has so few digits that its multiples are exact. */
    private static final double LN2_HIGH = 0x1.62e42feep-1;

    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
    private static final double PER_LN2 = 1 / (LN2_HIGH + LN2_LOW);

    /**
     * The columns for one span.
     *
     * @param left for each mode, exp(rate span): what is left of a unit
     * @param filled for each mode, (exp(rate span) - 1) / rate: what a unit inflow leaves
     */
    record Decay(double[] span, double[][] left, double[][] filled) {}

    private final List<double[]> rates;
    private final List<double[]> inverses;

    /** The latest in use comes first. */
    private final Decay[] kept = new Decay[KEPT];

    private final double[] doublings = new double[ColumnRoutine.LANES];
    private final double[] rest = new double[ColumnRoutine.LANES];
    private int valid;
    private int lanes;

    Decays(List<double[]> rates, List<double[]> inverses) {
        this.rates = rates;
        this.inverses = inverses;
        int n = rates.size();
        Arrays.setAll(
                kept,
                i -> new Decay(
                        new double[ColumnRoutine.LANES], ColumnRoutine.newColumns(n), ColumnRoutine.newColumns(n)));
    }

    void ratesChanged(int laneCount) {
        valid = 0;
        lanes = laneCount;
    }

    /** The result holds until a few other spans have been asked for. */
    Decay over(double[] span) {
        int place = 0;
        while (place < valid && !Arrays.equals(span, 0, lanes, kept[place].span, 0, lanes)) {
            place++;
        }
        if (place == valid) {
            valid = Math.min(KEPT, valid + 1);
            place = valid - 1;
            Decay fresh = kept[place];
            System.arraycopy(span, 0, fresh.span, 0, lanes);
            for (int mode = 0; mode < rates.size(); mode++) {
                split(rates.get(mode), span, doublings, rest, lanes);
                highTerms(rest, fresh.left[mode], lanes);
                lowTerms(rest, fresh.left[mode], lanes);
                scale(doublings, inverses.get(mode), fresh.left[mode], fresh.filled[mode], lanes);
            }
        }
        Decay found = kept[place];
        System.arraycopy(kept, 0, kept, 1, place);
        kept[0] = found;
        return found;
    }

    // Math.exp does not run in vectors, and gives no expm1 with it. These loops are short enough for the JVM to
    // vectorise.

    /** rate span = k ln 2 + r, with r between -0.35 and 0.35. */
    private static void split(double[] rate, double[] span, double[] k, double[] r, int lanes) {
        for (int i = 0; i < lanes; i++) {
            double x = Math.min(Math.max(rate[i] * span[i], -FARTHEST), FARTHEST);
            double whole = Math.rint(x * PER_LN2);
            k[i] = whole;
            r[i] = (x - whole * LN2_HIGH) - whole * LN2_LOW;
        }
    }

    /** With {@link #lowTerms}, the Taylor series of exp(r) - 1 up to r^13, which leaves out less than 2e-17 of it. */
    private static void highTerms(double[] r, double[] sum, int lanes) {
        for (int i = 0; i < lanes; i++) {
            double x = r[i];
            double tail = 1.0 / 39_916_800 + x * (1.0 / 479_001_600 + x * (1.0 / 6_227_020_800L));
            sum[i] = 1.0 / 5_040 + x * (1.0 / 40_320 + x * (1.0 / 362_880 + x * (1.0 / 3_628_800 + x * tail)));
        }
    }

    private static void lowTerms(double[] r, double[] sum, int lanes) {
        for (int i = 0; i < lanes; i++) {
            double x = r[i];
            double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * sum[i]));
            sum[i] = x + x * x * (0.5 + x * (1.0 / 6 + x * tail));
        }
    }

    /** {@code left} comes in as exp(r) - 1. */
    private static void scale(double[] k, double[] inverse, double[] left, double[] filled, int lanes) {
        for (int i = 0; i < lanes; i++) {
            double power = POWERS_OF_TWO[MOST_DOUBLINGS + (int) k[i]];
            double more = power * left[i];
            left[i] = power + more;
            filled[i] = ((power - 1) + more) * inverse[i];
        }
    }
}
