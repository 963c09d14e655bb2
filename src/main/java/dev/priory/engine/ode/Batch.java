package dev.priory.engine.ode;

import dev.priory.engine.expression.Lanes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs many schedules of one system, side by side in the lanes of vectors where that pays. Each lane has its own
 * integrator, with its own time and step size, and takes the next run as soon as it is done. Only the arithmetic of a
 * step is shared, and that gives the bits of the scalar code, so no result shows which way it went. Not thread-safe.
 */
public final class Batch {
    /** The runs of a batch. */
    public interface Runs {
        /** The integrator of a lane, just {@link Integrator#start started} on the next run; or null if none is left. */
        @Nullable
        Integrator next(int lane);

        /** The lane's run has ended. */
        void ended(int lane);
    }

    /** A step in lanes costs about as much as this many scalar ones. */
    private static final int BREAK_EVEN = 3;

    private final OdeSystem system;
    private final @Nullable Integrator[] running = new Integrator[Lanes.COUNT];

    public Batch(OdeSystem system) {
        this.system = system;
    }

    /** How many runs go side by side. */
    public int lanes() {
        return system.takesSteps() ? Lanes.COUNT : 1;
    }

    /** Gets the lanes ready now and not once the system has proved busy. Returns whether they will be used. */
    public boolean awaitLanes() {
        return lanes() > 1 && system.lanes.await();
    }

    /** Works through all runs, of which there are {@code count}. */
    public void run(Runs runs, int count) {
        boolean pays = lanes() > 1 && count >= BREAK_EVEN;
        LaneStep step = system.lanes.ready();
        if (pays && step != null) {
            step.code.withMemory(memory -> {
                if (step.isWarm(memory)) {
                    runInLanes(runs, step, memory);
                } else {
                    system.lanes.cooled();
                }
            });
        }
        long steps = 0;
        for (Integrator next = runs.next(0); next != null; next = runs.next(0)) {
            steps += next.finish();
            runs.ended(0);
        }
        StepPath.SCALAR.count(steps);
        if (pays && steps > 0) {
            system.lanes.missed(steps);
        }
    }

    private void runInLanes(Runs runs, LaneStep step, double[] memory) {
        Arrays.fill(running, null);
        int busy = 0;
        long steps = 0;
        for (int lane = 0; lane < running.length; lane++) {
            busy += refill(runs, lane, memory) ? 1 : 0;
        }
        while (busy >= BREAK_EVEN) {
            step.attempt(memory, running);

            steps += busy;
            for (int lane = 0; lane < running.length; lane++) {
                Integrator integrator = running[lane];
                if (integrator != null && !integrator.proceed()) {
                    runs.ended(lane);
                    busy -= refill(runs, lane, memory) ? 0 : 1;
                }
            }
        }
        step.path.count(steps);
        for (int lane = 0; lane < running.length; lane++) {
            Integrator straggler = running[lane];
            if (straggler != null) {
                straggler.stepper().memory.leave(true);
                straggler.stepper().attempt();
                StepPath.SCALAR.count(1 + straggler.finish());
                runs.ended(lane);
            }
        }
    }

    /** Whether the lane got a run that is waiting for a step. */
    private boolean refill(Runs runs, int lane, double[] memory) {
        for (Integrator next = runs.next(lane); next != null; next = runs.next(lane)) {
            next.stepper().memory.enter(memory, lane);
            if (next.proceed()) {
                running[lane] = next;
                return true;
            }
            runs.ended(lane);
        }
        running[lane] = null;
        return false;
    }
}
