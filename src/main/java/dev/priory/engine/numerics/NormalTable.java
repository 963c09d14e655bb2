package dev.priory.engine.numerics;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The standard normal's distribution function by cubic interpolation: within 1e-10, and several times faster than erfc. */
public final class NormalTable {
    private static final int REACH = 9;
    private static final int PER_UNIT = 128;
    private static final double[] CDF = tabulate(StandardNormal::cdf);
    private static final double[] DENSITY = tabulate(z -> Math.exp(logDensity(z)));
    private static final double[] LOG_CDF = tabulate(StandardNormal::logCdf);
    private static final double[] LOG_CDF_SLOPE = tabulate(z -> Math.exp(logDensity(z) - StandardNormal.logCdf(z)));

    private NormalTable() {}

    public static double logDensity(double z) {
        return -0.5 * z * z - StandardNormal.LOG_SQRT_2PI;
    }

    public static double cdf(double z) {
        return z <= -REACH ? 0 : z >= REACH ? 1 : interpolate(CDF, DENSITY, z);
    }

    public static double logCdf(double z) {
        return z <= -REACH ? StandardNormal.logCdf(z) : z >= REACH ? 0 : interpolate(LOG_CDF, LOG_CDF_SLOPE, z);
    }

    private static double[] tabulate(DoubleUnaryOperator function) {
        return IntStream.rangeClosed(0, 2 * REACH * PER_UNIT + 1)
                .mapToDouble(i -> function.applyAsDouble((double) i / PER_UNIT - REACH))
                .toArray();
    }

    private static double interpolate(double[] values, double[] slopes, double z) {
        double place = (z + REACH) * PER_UNIT;
        int i = (int) place;
        double s = place - i;
        double rise = values[i + 1] - values[i];
        return values[i]
                + s
                        * (rise
                                + (1 - s)
                                        * ((1 - s) * (slopes[i] / PER_UNIT - rise)
                                                - s * (slopes[i + 1] / PER_UNIT - rise)));
    }
}
