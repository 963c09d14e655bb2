package dev.priory.engine.ode;

import dev.priory.engine.parallel.Workers;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the state that a periodic schedule returns to, by repeating its cycle. Not thread-safe. */
public final class SteadyState {
    private static final int MOST_CYCLES = 20_000;
    private static final double[] NO_TIMES = {};

    private final Schedule cycle;
    private final Integrator integrator;
    private final double tolerance;
    private final double[] outputs;
    private final double[] summaries;

    public SteadyState(OdeSystem system) {
        cycle = system.newSchedule();
        integrator = system.newIntegrator();
        tolerance = system.equations.tolerance();
        outputs = new double[system.equations.outputs().size()];
        summaries = new double[system.equations.signals().size()];
    }

    /** As {@link Integrator#heed}. */
    public void heed(Workers signal) {
        integrator.heed(signal);
    }

    /** The state at {@code to}, or null if it does not settle. {@code doses} adds those of one cycle to a schedule. */
    public double @Nullable [] find(double[] constants, double from, double to, Consumer<Schedule> doses) {
        System.arraycopy(constants, 0, cycle.constants, 0, constants.length);
        cycle.reset(from, NO_TIMES);
        integrator.run(cycle, outputs, summaries);
        double[] state = integrator.state();
        cycle.reset(from, new double[] {to});
        cycle.replaceState(from, state);
        doses.accept(cycle);
        double[] lastChange = new double[state.length];
        for (int i = 0; i < MOST_CYCLES && integrator.run(cycle, outputs, summaries) == Ending.COMPLETE; i++) {
            double[] next = integrator.state();
            boolean settled = true;
            for (int j = 0; j < state.length; j++) {
                // The changes shrink geometrically, so those still to come add up to about change / (1 - ratio).
                double change = Math.abs(next[j] - state[j]);
                double allowed = tolerance * Math.abs(next[j]);
                settled &= change <= 1e-4 * allowed || change <= allowed * (1 - change / lastChange[j]);
                lastChange[j] = change;
                state[j] = next[j];
            }
            if (settled) {
                return state;
            }
        }
        return null;
    }
}
