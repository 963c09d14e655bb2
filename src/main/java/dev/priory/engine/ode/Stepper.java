package dev.priory.engine.ode;

/**
 * Takes Rodas4 steps under error control.
 *
 * <p>The error is relative, down to a floor far below each state's own peak, because a fixed absolute tolerance invents
 * fit where measured values are tiny. Purely relative control cannot pass a state that is rounding noise, or that is
 * switched on from 0 inside a step. When the steps stall, the floors of the states to blame are raised.
 */
final class Stepper {
    private static final double SMALLEST_FLOOR = 1e-30;
    private static final double FLOOR_BELOW_PEAK = 1e-10;
    private static final double RAISED_FLOOR = 1e-6;
    private static final double LARGEST_PIVOT_GROWTH = 1e6;
    private static final double SAFETY = 0.9;
    private static final double MOST_GROWTH = 6;
    private static final double MOST_SHRINKAGE = 0.1;

    /** The pace is checked after this many attempts. It is a stall if it has levelled off too low to arrive. */
    private static final int STALL_ATTEMPTS = 5_000;

    private final Rodas4 code;
    private final Equations equations;
    private final double[] m;
    private final int n;
    private double tolerance;
    private double h;
    private long attemptsLeft;

    private double stepStart;
    private double stepEnd;
    private double earliest;
    private double latest;

    Stepper(Rodas4 code, Equations equations) {
        this.code = code;
        this.equations = equations;
        this.m = new double[code.slots];
        this.n = equations.states().size();
    }

    /** Forgets the run before, so that a result never depends on it. */
    void begin(long attempts, double relativeError) {
        tolerance = relativeError;
        h = Double.POSITIVE_INFINITY;
        attemptsLeft = attempts;

        for (int i = 0; i < code.size; i++) {
            m[code.firstFloor + i] =
                    Math.max(SMALLEST_FLOOR, i < n ? equations.states().get(i).scale() : 0);
        }
    }

    void setConstants(double[] constants) {
        Slots.write(constants, code.constants, m);
        code.prepare.run(m);
    }

    /**
     * Advances {@code y}, the states followed by the signals' integrals, over a span without jumps. Formulas see only
     * times inside the span, so a switch at either end cannot leak in. {@code onStep} runs after each step.
     */
    Ending advance(
            double[] y,
            double[] infusion,
            double[] gates,
            double from,
            double to,
            double longestStep,
            Runnable onStep) {
        System.arraycopy(y, 0, m, code.firstState, code.size);
        System.arraycopy(infusion, 0, m, code.firstInfusion, n);
        System.arraycopy(gates, 0, m, code.firstGate, gates.length);
        earliest = Math.min(from + 8 * Math.ulp(from), (from + to) / 2);
        latest = Math.max(to - 8 * Math.ulp(to), (from + to) / 2);
        double t = from;
        double checkedAt = from;
        boolean rejected = false;
        for (int attempt = 1; t < to; attempt++) {
            if (attemptsLeft-- <= 0) {
                return Ending.OUT_OF_STEPS;
            }
            double wanted = Math.min(h, longestStep);
            double end = t + 1.05 * wanted >= to ? to : t + 2 * wanted >= to ? (t + to) / 2 : t + wanted;
            boolean vanished = end < to && wanted < Math.max(4 * Math.ulp(t), 1e-100);
            boolean stalled = false;
            if (attempt % STALL_ATTEMPTS == 0) {
                double gain = t - checkedAt;
                stalled = gain < (t - from) / 2 && gain / STALL_ATTEMPTS * attemptsLeft < to - t;
                checkedAt = t;
            }
            if ((vanished || stalled) && raiseFloors()) {
                h = to - t;
                continue;
            }
            if (vanished) {
                return Ending.UNDEFINED;
            }
            double squaredError = attempt(t, end);
            // The estimate has order 4, and this is its square.
            double factor = SAFETY / Math.sqrt(Math.sqrt(Math.sqrt(squaredError)));
            if (squaredError <= 1) {
                double grown = (end - t) * Math.min(factor, rejected ? 1 : MOST_GROWTH);
                // A step that was cut short to land on the span's end says little against the longer one.
                h = factor >= MOST_GROWTH && !rejected && Double.isFinite(h) ? Math.max(h, grown) : grown;
                onStep.run();
                accept();
                t = end;
                rejected = false;
            } else {
                h = (end - t)
                        * (factor > MOST_SHRINKAGE && !rejected
                                ? factor
                                : factor > MOST_SHRINKAGE ? factor / 2 : MOST_SHRINKAGE);
                rejected = true;
                if (Double.isNaN(squaredError)) {
                    dropNegativeNoise();
                }
            }
        }
        System.arraycopy(m, code.firstState, y, 0, code.size);
        return Ending.COMPLETE;
    }

    double stepLength() {
        return stepEnd - stepStart;
    }

    /** The time at a share {@code s} of the last step. */
    double timeAt(double s) {
        double t = stepStart + s * (stepEnd - stepStart);
        return t < earliest ? earliest : Math.min(t, latest);
    }

    /** A state at a share {@code s} of the last step. Valid only while {@code onStep} runs. */
    double stateAt(int i, double s) {
        double square = 0;
        double cube = 0;
        for (int j = 0; j < code.firstK.length; j++) {
            square += Rodas4.DENSE[0][j] * m[code.firstK[j] + i];
            cube += Rodas4.DENSE[1][j] * m[code.firstK[j] + i];
        }
        return (1 - s) * m[code.firstState + i] + s * (m[code.firstResult + i] + (1 - s) * (square + s * cube));
    }

    /** Computes one step, and returns the square of its error relative to the tolerance. */
    private double attempt(double from, double to) {
        stepStart = from;
        stepEnd = to;
        m[code.step] = to - from;
        m[code.time] = timeAt(0);
        code.first.run(m);
        if (m[code.pivotGrowth] > LARGEST_PIVOT_GROWTH) {
            return Double.POSITIVE_INFINITY;
        }
        for (int s = 1; s < Rodas4.STAGES; s++) {
            m[code.time] = timeAt(Rodas4.ALPHA[s]);
            code.stage.run(m);
            code.after.get(s - 1).run(m);
        }
        return m[code.squaredError] / (tolerance * tolerance);
    }

    private void accept() {
        for (int i = 0; i < code.size; i++) {
            double value = m[code.firstResult + i];
            m[code.firstState + i] = value;
            double floor = FLOOR_BELOW_PEAK * Math.abs(value);
            if (floor > m[code.firstFloor + i]) {
                m[code.firstFloor + i] = floor;
            }
        }
    }

    /** Whether any floor rose. */
    private boolean raiseFloors() {
        double largest = 0;
        for (int i = 0; i < code.size; i++) {
            largest = Math.max(largest, Math.abs(m[code.firstState + i]));
        }
        double raised = RAISED_FLOOR * (largest > 0 ? largest : 1);
        boolean rose = false;
        for (int i = 0; i < code.size; i++) {
            double size = Math.abs(m[code.firstState + i]) + m[code.firstFloor + i];
            if (size < raised / 2 && Math.abs(m[code.firstError + i]) > 1e-3 * tolerance * size) {
                m[code.firstFloor + i] = raised;
                rose = true;
            }
        }
        return rose;
    }

    /** An amount that has decayed to nothing may end just below 0, where its root or power is undefined. */
    private void dropNegativeNoise() {
        for (int i = 0; i < n; i++) {
            double value = m[code.firstState + i];
            if (value < 0 && -value < 10 * tolerance * m[code.firstFloor + i]) {
                m[code.firstState + i] = 0;
            }
        }
    }
}
