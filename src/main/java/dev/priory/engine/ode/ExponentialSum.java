package dev.priory.engine.ode;

import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The function offset + sum of level exp(rate t) + inflow (exp(rate t) - 1) / rate, and where it turns. Not thread-safe.
 *
 * <p>Its slope is a plain sum of exponentials. Divided by one of them and differentiated, that has one term less, and by
 * Rolle's theorem the zeros of the shorter sum separate its own. So no turn is missed.
 */
final class ExponentialSum {
    private static final int MOST_EVALUATIONS = 10_000;

    private static final int MOST_ROUNDS = 200;

    /** A step of this share leaves about its square, and the value at a turn errs by the square of that. */
    private static final double CLOSE_ENOUGH = 1e-5;

    /** Below this, a short series gives (exp(x) - 1) / x more exactly than its formula does. */
    private static final double SMALL = 1e-3;

    private final BrentSolver solver = new BrentSolver(1e-12, Double.MIN_NORMAL, 0);
    private final double[] rates;
    private final double[] levels;
    private final double[] inflows;

    /** The rates of the slope's terms, with the highest first. */
    private final double[] exponents;

    /** The factors and the zeros of the sum that has lost the first k terms. */
    private final double[][] factors;

    private final double[][] zeros;
    private double offset;
    private int terms;
    private double balanceSlope;

    ExponentialSum(int modes) {
        rates = new double[modes];
        levels = new double[modes];
        inflows = new double[modes];
        exponents = new double[modes];
        factors = new double[modes + 1][modes];
        zeros = new double[modes + 1][modes];
    }

    void set(int mode, double rate, double level, double inflow) {
        rates[mode] = rate;
        levels[mode] = level;
        inflows[mode] = inflow;
    }

    /** How many turns lie between 0 and {@code span}. */
    int findTurns(double constant, double span) {
        offset = constant;
        terms = 0;
        double[] slopes = factors[0];
        for (int mode = 0; mode < rates.length; mode++) {
            double slope = rates[mode] * levels[mode] + inflows[mode];
            if (slope != 0) {
                int place = terms++;
                for (; place > 0 && exponents[place - 1] < rates[mode]; place--) {
                    exponents[place] = exponents[place - 1];
                    slopes[place] = slopes[place - 1];
                }
                exponents[place] = rates[mode];
                slopes[place] = slope;
            }
        }
        return findZeros(0, span);
    }

    /** In ascending order. */
    double turn(int index) {
        return zeros[0][index];
    }

    double value(double t) {
        double value = offset;
        for (int mode = 0; mode < rates.length; mode++) {
            double x = rates[mode] * t;
            double left = Math.exp(x);
            double filled =
                    Math.abs(x) < SMALL ? t * (1 + x * (0.5 + x * (1.0 / 6 + x / 24))) : (left - 1) / rates[mode];
            value += levels[mode] * left + inflows[mode] * filled;
        }
        return value;
    }

    /** Where it passes 0 between two times without a turn. If rounding puts both on one side, it is the nearer one. */
    double crossing(double from, double to) {
        double atFrom = value(from);
        double atTo = value(to);
        if (from < to && Math.signum(atFrom) * Math.signum(atTo) < 0) {
            return solver.solve(MOST_EVALUATIONS, this::value, from, to);
        }
        return Math.abs(atFrom) <= Math.abs(atTo) ? from : to;
    }

    private int findZeros(int lost, double span) {
        double[] own = factors[lost];
        int signChanges = 0;
        for (int j = lost + 1; j < terms; j++) {
            signChanges += (own[j] > 0) == (own[j - 1] > 0) ? 0 : 1;
        }
        if (signChanges == 0) {
            return 0;
        }
        if (terms - lost == 2) {
            zeros[lost][0] = Math.log(-own[lost + 1] / own[lost]) / (exponents[lost] - exponents[lost + 1]);
            return zeros[lost][0] > 0 && zeros[lost][0] < span ? 1 : 0;
        }
        for (int j = lost + 1; j < terms; j++) {
            factors[lost + 1][j] = own[j] * (exponents[j] - exponents[lost]);
        }
        // By Descartes' rule of signs, one change of sign allows one zero, which needs no separating.
        int inner = signChanges == 1 ? 0 : findZeros(lost + 1, span);
        int found = 0;
        double from = 0;
        boolean positive = balance(lost, from) > 0;
        for (int i = 0; i <= inner; i++) {
            double to = i < inner ? zeros[lost + 1][i] : span;
            if ((balance(lost, to) > 0) != positive) {
                zeros[lost][found++] = zero(lost, from, to, positive);
                positive = !positive;
            }
            from = to;
        }
        return found;
    }

    /** Newton's method on the balance, which is nearly straight. It halves the bracket where a step would leave it. */
    private double zero(int lost, double from, double to, boolean positiveAtFrom) {
        double t = from;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double balance = balance(lost, t);
            from = (balance > 0) == positiveAtFrom ? t : from;
            to = (balance > 0) == positiveAtFrom ? to : t;
            double next = t - balance / balanceSlope;
            if (Math.abs(next - t) <= CLOSE_ENOUGH * t) {
                return Math.min(Math.max(next, from), to);
            }
            t = next > from && next < to ? next : (from + to) / 2;
        }
        return t;
    }

    /** The logarithm of a sum's positive terms over its negative ones. It also sets {@link #balanceSlope}. */
    private double balance(int lost, double t) {
        double gain = 0;
        double loss = 0;
        double gainSlope = 0;
        double lossSlope = 0;
        for (int j = lost; j < terms; j++) {
            // Divided by the slowest exponential, the sum cannot underflow.
            double rate = exponents[j] - exponents[lost];
            double term = rate * t == 0 ? factors[lost][j] : factors[lost][j] * Math.exp(rate * t);
            if (term > 0) {
                gain += term;
                gainSlope += rate * term;
            } else {
                loss -= term;
                lossSlope -= rate * term;
            }
        }
        balanceSlope = gainSlope / gain - lossSlope / loss;
        return Math.log(gain / loss);
    }
}
