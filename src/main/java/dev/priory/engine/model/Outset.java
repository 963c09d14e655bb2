package dev.priory.engine.model;

import org.jspecify.annotations.Nullable;

/** Where the run of one node starts and ends, with its first constants and its windows. Not thread-safe. */
final class Outset {
    final int dimension;

    /** When the initial values hold: at time 0, or at an earlier first dose. */
    final double origin;

    /** The place of the first of the timeline's changes that the constants do not hold yet. */
    final int firstChange;

    /** The values of {@link Scope#constants} at the start. */
    final double[] constants;

    final double[] opens;
    final double[] closes;

    /** For each measure, the value past which it no longer changes the verdict, or NaN. */
    final double[] enough;

    double start;
    double end;

    private final Dynamics dynamics;
    private final boolean startsAtRest;
    private final double earliest;
    private final double latest;
    private final double[] memory;

    /** {@code times} ascend. */
    Outset(Scenario scenario, Timeline timeline, double[] times) {
        dynamics = scenario.dynamics(timeline.dosedInputs);
        startsAtRest = scenario.startsAtRest;
        dimension = scenario.model.space.dimension();
        origin =
                Math.min(0, timeline.doses.isEmpty() ? 0 : timeline.doses.get(0).time());
        earliest = Math.min(origin, times.length == 0 ? 0 : times[0]);
        latest = times.length == 0 ? earliest : times[times.length - 1];
        constants = new double[dynamics.constantSlots.length];
        System.arraycopy(timeline.firstPieces, 0, constants, dimension, timeline.firstPieces.length);
        int change = 0;
        for (; change < timeline.changes.size() && timeline.changes.get(change).time() <= earliest; change++) {
            constants[dimension + timeline.changes.get(change).piece()] =
                    timeline.changes.get(change).value();
        }
        firstChange = change;
        memory = new double[dynamics.slots];
        opens = new double[dynamics.measures.size()];
        closes = new double[opens.length];
        enough = new double[opens.length];
    }

    /** Returns why this node has no run, or null. */
    @Nullable
    String set(double[] node) {
        System.arraycopy(node, 0, constants, 0, dimension);
        for (int i = 0; i < constants.length; i++) {
            memory[dynamics.constantSlots[i]] = constants[i];
        }
        memory[dynamics.timeSlot] = earliest;
        dynamics.timing.run(memory);
        start = earliest;
        end = latest;
        for (int i = 0; i < opens.length; i++) {
            opens[i] = memory[dynamics.fromSlots[i]];
            closes[i] = memory[dynamics.toSlots[i]];
            enough[i] = memory[dynamics.enoughSlots[i]];
            if (!(opens[i] <= closes[i] && Double.isFinite(closes[i] - opens[i]) && (opens[i] >= 0 || startsAtRest))) {
                return dynamics.measures.get(i) + " has no valid window: " + opens[i] + " to " + closes[i];
            }
            start = Math.min(start, opens[i]);
            end = Math.max(end, closes[i]);
        }
        constants[constants.length - 1] = start;
        return null;
    }

    /** Of the node that was set last: 1 for success, 0 for none, or NaN if there is no telling. */
    double verdict(double[] measures) {
        for (int i = 0; i < measures.length; i++) {
            memory[dynamics.resultSlots[i]] = Double.isFinite(measures[i]) ? measures[i] : Double.NaN;
        }
        dynamics.verdict.run(memory);
        return memory[dynamics.verdictSlot];
    }
}
