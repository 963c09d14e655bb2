package dev.priory.engine.numerics;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution, with a logarithmic tail that does not underflow. */
public final class StandardNormal {
    public static final double LOG_SQRT_2PI = 0.5 * Math.log(2 * Math.PI);

    private static final double SQRT_2 = Math.sqrt(2);

    private StandardNormal() {}

    public static double cdf(double z) {
        return 0.5 * Erfc.value(-z / SQRT_2);
    }

    public static double logCdf(double z) {
        if (z > -25) {
            return Math.log(cdf(z));
        }
        double r = 1 / (z * z);
        return -0.5 * z * z - Math.log(-z) - LOG_SQRT_2PI + Math.log1p(r * (-1 + r * (3 + r * (-15 + r * 105))));
    }

    public static double quantile(double p) {
        return -SQRT_2 * InverseErfc.value(2 * p);
    }
}
