package dev.priory.engine.ode;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.hipparchus.optim.univariate.UnivariatePointValuePair;

/**
 * Summarises one signal from the integrator's own steps. Turning points and crossings are located inside each step, so
 * no output grid is involved.
 */
final class Watch {
    /** Shares of a step. The pairs at the ends give the slopes there, so a turn just inside an end is seen. */
    private static final double[] SAMPLES = {0, 1e-4, 1.0 / 3, 2.0 / 3, 1 - 1e-4, 1};

    private static final int MAX_EVALUATIONS = 10_000;

    private final SignalSummary summary;
    private final double[] shares = new double[SAMPLES.length];
    private final double[] values = new double[SAMPLES.length];
    private double result;
    private boolean seen;
    private boolean closed;
    private double enough;

    Watch(SignalSummary summary) {
        this.summary = summary;
    }

    /** {@code limit} is as in {@link Schedule#window}, or NaN. */
    void begin(double limit) {
        enough = limit;
        closed = false;
        seen = false;
        result = summary == SignalSummary.PEAK
                ? Double.NEGATIVE_INFINITY
                : summary == SignalSummary.TROUGH ? Double.POSITIVE_INFINITY : 0;
    }

    /** Whether the rest of the run can no longer matter. A peak and a time only grow, and a trough only falls. */
    boolean isSettled() {
        return closed
                || (seen
                        && switch (summary) {
                            case PEAK, TIME_POSITIVE -> result > enough;
                            case TROUGH -> result < enough;
                            case VALUE, AREA -> false;
                        });
    }

    /** The summary of a settled watch. */
    double result() {
        return result;
    }

    /** Takes in one step, with the signal as a function of the share of it. */
    void scan(DoubleUnaryOperator signal, double length) {
        seen = true;
        if (summary == SignalSummary.AREA) {
            return;
        }
        for (int i = 0; i < SAMPLES.length; i++) {
            shares[i] = SAMPLES[i];
            values[i] = signal.applyAsDouble(SAMPLES[i]);
        }
        double spread = spread();
        for (int i = 1; i < SAMPLES.length - 1; i++) {
            boolean top = values[i] > values[i - 1] && values[i] >= values[i + 1];
            boolean bottom = values[i] < values[i - 1] && values[i] <= values[i + 1];
            boolean crossings = summary == SignalSummary.TIME_POSITIVE;
            if (top
                    && ((summary == SignalSummary.PEAK && values[i] + spread >= result)
                            || (crossings && values[i] <= 0))) {
                moveToTurn(signal, i, GoalType.MAXIMIZE);
            } else if (bottom
                    && ((summary == SignalSummary.TROUGH && values[i] - spread <= result)
                            || (crossings && values[i] > 0))) {
                moveToTurn(signal, i, GoalType.MINIMIZE);
            }
        }
        for (int i = 0; i < SAMPLES.length; i++) {
            switch (summary) {
                case PEAK -> result = Math.max(result, values[i]);
                case TROUGH -> result = Math.min(result, values[i]);
                default -> result += i == 0 ? 0 : length * positiveShare(signal, i);
            }
        }
    }

    /** The summary, given the signal's value and its integral at the window's end. */
    double close(double value, double integral) {
        closed = true;
        result = switch (summary) {
            case VALUE -> value;
            case PEAK, TROUGH -> seen ? result : value;
            case AREA -> integral;
            case TIME_POSITIVE -> result;
        };
        return result;
    }

    /** The range of the samples. A turn between them lies well within this of the nearest, so it may not need finding. */
    private double spread() {
        double lowest = values[0];
        double highest = values[0];
        for (double value : values) {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }
        return highest - lowest;
    }

    private void moveToTurn(DoubleUnaryOperator signal, int i, GoalType goal) {
        UnivariatePointValuePair turn = new BrentOptimizer(1e-7, 1e-9)
                .optimize(
                        new MaxEval(MAX_EVALUATIONS),
                        new UnivariateObjectiveFunction(signal::applyAsDouble),
                        goal,
                        new SearchInterval(shares[i - 1], shares[i + 1], shares[i]));
        shares[i] = turn.getPoint();
        values[i] = turn.getValue();
    }

    /** The share of the step, between samples i - 1 and i, in which the signal is positive. */
    private double positiveShare(DoubleUnaryOperator signal, int i) {
        double from = shares[i - 1];
        double to = shares[i];
        if (Double.isNaN(values[i - 1] + values[i])) {
            return Double.NaN;
        }
        if ((values[i - 1] > 0) == (values[i] > 0) || to <= from) {
            return values[i] > 0 ? to - from : 0;
        }
        // A stretch of exact zeros is not positive, and must not pass for the crossing.
        double crossing = new BrentSolver(1e-12, 1e-12, 0)
                .solve(
                        MAX_EVALUATIONS,
                        s -> {
                            double value = signal.applyAsDouble(s);
                            return value > 0 || value < 0 ? value : -1;
                        },
                        from,
                        to);
        return values[i] > 0 ? to - crossing : crossing - from;
    }
}
