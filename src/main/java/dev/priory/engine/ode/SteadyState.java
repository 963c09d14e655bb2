package dev.priory.engine.ode;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * Finds where endless repeats of a cycle take a system from its initial values. Not thread-safe.
 *
 * <p>One cycle maps the states y to F(y). Cycles are simply repeated while that converges briskly. Then many are leapt
 * over at once: with r = F(y) - y and M = dF/dy, the next N cycles add (I + M + .. + M^(N-1)) r, and N is doubled by
 * squaring M. A leap follows the path that the cycles would take. So, unlike Newton's method, it keeps what is conserved,
 * is not drawn to an unstable or a negative solution, and shows when there is no solution at all.
 */
public final class SteadyState {
    /** What the repeats come to. */
    public enum Outcome {
        SETTLED,
        /** A state grows for ever. The states are those after millions of cycles. */
        UNBOUNDED,
        /** A cycle failed, or the states keep swinging. */
        NONE
    }

    /** What still grows after this many cycles grows for ever. */
    private static final int HORIZON = 1 << 26;

    /** Exponential growth gets here long before the horizon. */
    private static final double HUGE = 1e50;

    /** Plain cycles are cheaper than leaps while each cuts the change to this share. */
    private static final double BRISK = 0.25;

    /** In a nonlinear system, M is trusted while a state moves by at most these shares of its size. */
    private static final double MOST_GAIN = 3;

    private static final double MOST_LOSS = 0.9;
    private static final int MOST_LEAPS = 200;

    /**
     * A leap ends once a doubling adds less than this share of it. Going on would multiply the error in M along a conserved
     * sum, and pass that off as growth. True growth shows in a later leap.
     */
    private static final double SPENT = 1e-6;

    /** A change below this share of the tolerance is rounding. */
    private static final double ROUNDING = 1e-4;

    private static final double[] NOTHING = {};

    private final Schedule cycle;
    private final Integrator integrator;
    private final double tolerance;
    private final boolean linear;
    private final int n;
    private final double[] y;

    /** Below its floor, a state's error is absolute. */
    private final double[] floors;

    private final double[] shift;

    /** The columns of M. */
    private final double[][] slopes;

    private boolean fromInitialValues;

    /** The system has neither outputs nor signals. */
    public SteadyState(OdeSystem system) {
        cycle = system.newSchedule();
        integrator = system.newIntegrator();
        tolerance = system.equations.tolerance();
        linear = system.linear != null;
        n = system.equations.states().size();
        y = new double[n];
        floors = new double[n];
        shift = new double[n];
        slopes = new double[n][n];
    }

    /** As {@link Integrator#heed}. */
    public void heed(Workers signal) {
        integrator.heed(signal);
    }

    /** Begins a new cycle, to which the caller adds the doses. */
    public Schedule cycle(double[] constants, double from, double to) {
        System.arraycopy(constants, 0, cycle.constants, 0, constants.length);
        cycle.reset(from, new double[] {to});
        cycle.replaceState(from, (values, states) -> {
            System.arraycopy(fromInitialValues ? states : y, 0, fromInitialValues ? y : states, 0, n);
            return true;
        });
        return cycle;
    }

    /** A state at the cycle's end, after {@link #find}. */
    public double state(int i) {
        return y[i];
    }

    /** The state that grew most, after {@link Outcome#UNBOUNDED}. */
    public int runaway() {
        int most = 0;
        for (int i = 1; i < n; i++) {
            most = Math.abs(shift[i]) > Math.abs(shift[most]) ? i : most;
        }
        return most;
    }

    public Outcome find() {
        Arrays.fill(floors, 0);
        Arrays.fill(shift, 0);
        fromInitialValues = true;
        for (boolean brisk = true; brisk; fromInitialValues = false) {
            if (!runCycle()) {
                return Outcome.NONE;
            }
            double[] next = integrator.state();
            raiseFloors(next);
            boolean settled = true;
            for (int i = 0; i < n; i++) {
                // The changes shrink geometrically, so those still to come add up to about change / (1 - ratio).
                double change = Math.abs(next[i] - y[i]);
                double allowed = allowed(i, next[i]);
                boolean still = change <= ROUNDING * allowed || change <= allowed * (1 - change / shift[i]);
                settled &= still;
                brisk &= still || fromInitialValues || change <= BRISK * shift[i];
                shift[i] = change;
                y[i] = next[i];
            }
            if (settled) {
                return Outcome.SETTLED;
            }
        }
        return leaps();
    }

    private Outcome leaps() {
        for (int round = 1; round <= MOST_LEAPS && runCycle(); round++) {
            double[] next = integrator.state();
            raiseFloors(next);
            // The last M serves to see that nothing is left to do. The demand eases, since the steps make F a bit
            // rough.
            if (round > 1 && leap(next) == 0 && isWithin(shift, round)) {
                land(next);
                return Outcome.SETTLED;
            }
            if (!differentiate(next)) {
                break;
            }
            boolean endless = leap(next) == HORIZON && !isWithin(shift, MOST_LEAPS);
            land(next);
            if (endless || Arrays.stream(y).anyMatch(value -> Math.abs(value) > HUGE)) {
                return Outcome.UNBOUNDED;
            }
        }
        return Outcome.NONE;
    }

    /** Fills {@link #shift}, and returns the number of cycles that it spans, or 0 if further ones add nothing. */
    private int leap(double[] next) {
        Arrays.setAll(shift, i -> next[i] - y[i]);
        double[][] power = slopes;
        int cycles = 1;
        for (; cycles < HORIZON; cycles *= 2) {
            double[] more = times(power, shift);
            for (int i = 0; i < n; i++) {
                if (!isTrusted(i, next[i], shift[i] + more[i])) {
                    return cycles;
                }
            }
            Arrays.setAll(shift, i -> shift[i] + more[i]);
            if (isWithin(more, ROUNDING)) {
                return 0;
            }
            if (isWithin(more, SPENT * inTolerances(shift))) {
                return cycles;
            }
            double[][] root = power;
            power = new double[n][];
            Arrays.setAll(power, column -> times(root, root[column]));
        }
        return cycles;
    }

    private boolean isTrusted(int i, double next, double move) {
        if (linear) {
            return Math.abs(move) <= HUGE * HUGE;
        }
        double size = Math.max(Math.abs(y[i]), Math.abs(next));
        return Math.abs(move) <= (move * next > 0 ? MOST_GAIN : MOST_LOSS) * size + floors[i];
    }

    /** For a state below its floor, M is noise that could make it negative. */
    private void land(double[] next) {
        Arrays.setAll(
                y, i -> Math.abs(next[i]) <= floors[i] && next[i] * (y[i] + shift[i]) <= 0 ? next[i] : y[i] + shift[i]);
    }

    private boolean differentiate(double[] next) {
        for (int j = 0; j < n; j++) {
            double value = y[j];
            y[j] += (linear ? 1 : Math.sqrt(tolerance)) * (Math.max(Math.abs(value), Math.abs(next[j])) + floors[j]);
            double step = y[j] - value;
            if (!runCycle()) {
                return false;
            }
            y[j] = value;
            double[] moved = integrator.state();
            Arrays.setAll(slopes[j], i -> step == 0 ? 0 : (moved[i] - next[i]) / step);
        }
        return true;
    }

    private boolean runCycle() {
        return integrator.run(cycle, NOTHING, NOTHING) == Ending.COMPLETE;
    }

    private void raiseFloors(double[] next) {
        double[] ofSteps = linear ? floors : integrator.moment().floors();
        Arrays.setAll(
                floors, i -> Math.max(Math.max(floors[i], ofSteps[i]), Stepper.FLOOR_BELOW_PEAK * Math.abs(next[i])));
    }

    private double allowed(int i, double value) {
        return tolerance * (Math.abs(value) + floors[i]);
    }

    private double inTolerances(double[] change) {
        double most = 0;
        for (int i = 0; i < n; i++) {
            most = change[i] == 0 ? most : Math.max(most, Math.abs(change[i]) / allowed(i, y[i]));
        }
        return most;
    }

    private boolean isWithin(double[] change, double tolerances) {
        for (int i = 0; i < n; i++) {
            if (!(Math.abs(change[i]) <= tolerances * allowed(i, y[i]))) {
                return false;
            }
        }
        return true;
    }

    private double[] times(double[][] columns, double[] vector) {
        double[] product = new double[n];
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                product[i] += columns[j][i] * vector[j];
            }
        }
        return product;
    }
}
