package dev.priory.engine.ode;

import java.util.concurrent.atomic.AtomicLongArray;

/** The ways in which a batch can take a step, fastest first. Each counts the steps that this process has taken that way. */
public enum StepPath {
    LANES,
    /** In lanes, but cut finer than is best, since HotSpot did not optimise larger pieces. */
    SMALL_PIECES,
    SCALAR;

    private static final AtomicLongArray STEPS = new AtomicLongArray(values().length);

    public long steps() {
        return STEPS.get(ordinal());
    }

    void count(long steps) {
        STEPS.addAndGet(ordinal(), steps);
    }
}
