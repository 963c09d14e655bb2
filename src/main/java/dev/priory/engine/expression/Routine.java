package dev.priory.engine.expression;

/** Compiled assignments. Holds no state, so threads may share it, each with a memory of its own. */
public interface Routine {
    /** Reads variables from their slots in {@code memory}, and writes the assigned ones. */
    void run(double[] memory);
}
