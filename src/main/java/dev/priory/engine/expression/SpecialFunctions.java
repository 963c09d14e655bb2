package dev.priory.engine.expression;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.hipparchus.util.FastMath;

/** What {@link Math} lacks. Public because generated code calls it. */
public final class SpecialFunctions {
    /** Above this, x^2 + 1 rounds to x^2, and further up it overflows. */
    private static final double LARGE = 1e9;

    private SpecialFunctions() {}

    public static double asinh(double x) {
        return Math.abs(x) > LARGE ? Math.copySign(Math.log(Math.abs(x)) + Math.log(2), x) : FastMath.asinh(x);
    }

    public static double acosh(double x) {
        return x > LARGE ? Math.log(x) + Math.log(2) : x >= 1 ? FastMath.acosh(x) : Double.NaN;
    }

    public static double atanh(double x) {
        return FastMath.atanh(x);
    }

    /** The logarithm of the gamma function. Undefined at 0 and below. */
    public static double lgamma(double x) {
        return LogGamma.value(x);
    }

    public static double digamma(double x) {
        return x > 0 ? Digamma.value(x) : Double.NaN;
    }

    /** Undefined but for 0, 1, 2 and so on. */
    public static double factorial(double n) {
        return n >= 0 && n == Math.rint(n) ? Gamma.value(n + 1) : Double.NaN;
    }
}
