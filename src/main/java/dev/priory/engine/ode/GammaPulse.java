package dev.priory.engine.ode;

import org.apache.commons.numbers.gamma.LogGamma;

/**
 * An amount that flows into a state as a gamma density, which is what leaves a chain of transit compartments:
 *
 * <pre>amount x k (k u)^n exp(-k u) / Gamma(n + 1), at the time u after its origin</pre>
 *
 * @param logFactor the logarithm of amount x k / Gamma(n + 1)
 */
public record GammaPulse(int state, double origin, double n, double k, double logFactor) {
    /** The share of the amount that is left out at the front, where the density has no smooth slope. */
    private static final double FRONT = 1e-12;

    /** For n of 0 or more. */
    public static GammaPulse of(int state, double origin, double amount, double n, double k) {
        return new GammaPulse(state, origin, n, k, Math.log(amount * k) - LogGamma.value(n + 1));
    }

    /** The time after the origin by which all but 1e-17 of the amount has arrived. */
    public static double length(double n, double k) {
        return (n + 41 + 10 * Math.sqrt(n + 1)) / k;
    }

    /** The share that has arrived at u is less than (k u)^(n + 1) / Gamma(n + 2). */
    double start() {
        double front = Math.exp((Math.log(FRONT) + LogGamma.value(n + 2)) / (n + 1));
        return origin + Math.max(front, n - 8 * Math.sqrt(n)) / k;
    }

    double mean() {
        return origin + (n + 1) / k;
    }

    double end() {
        return origin + length(n, k);
    }

    double flow(double time) {
        double x = Math.max(k * (time - origin), Double.MIN_NORMAL);
        return Math.exp(logFactor + n * Math.log(x) - x);
    }

    /** The derivative of the flow, as a share of it. */
    double growth(double time) {
        return time > origin ? n / (time - origin) - k : 0;
    }
}
