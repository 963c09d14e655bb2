package dev.priory.engine.ode;

import java.util.Arrays;

/** Where a run ended, with what its {@link Stepper} had learnt, for runs of related systems to go on from. */
public record RunEnd(
        double time, double[] states, double[] floors, double largestSeen, double step, double stepAfterBolus) {
    /** For a system whose state i is this one's {@code sources[i]}, or is still 0 where that is negative. */
    public RunEnd select(int[] sources) {
        return new RunEnd(time, select(states, sources), select(floors, sources), largestSeen, step, stepAfterBolus);
    }

    private static double[] select(double[] values, int[] sources) {
        double[] selected = new double[sources.length];
        Arrays.setAll(selected, i -> sources[i] < 0 ? 0 : values[sources[i]]);
        return selected;
    }
}
