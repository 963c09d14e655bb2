package dev.priory.engine.ode;

import dev.priory.engine.expression.Lanes;

/** Where one run keeps the slots of a step: in an array of its own, or in one lane of an array that it shares. */
final class StepMemory {
    /** Routines that run for this run alone work on this. */
    final double[] own;

    private double[] array;
    private int origin;
    private int stride = 1;

    StepMemory(int slots) {
        own = new double[slots];
        array = own;
    }

    double get(int slot) {
        return array[origin + stride * slot];
    }

    void set(int slot, double value) {
        array[origin + stride * slot] = value;
    }

    void read(int firstSlot, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = get(firstSlot + i);
        }
    }

    void write(int firstSlot, double[] values) {
        for (int i = 0; i < values.length; i++) {
            set(firstSlot + i, values[i]);
        }
    }

    /** Takes over slots that were written to {@link #own}. */
    void publish(int[] slots) {
        for (int slot : slots) {
            set(slot, own[slot]);
        }
    }

    /** Moves to a lane, without the contents. */
    void enter(double[] lanes, int lane) {
        array = lanes;
        origin = Lanes.place(0, lane);
        stride = Lanes.COUNT;
    }

    /** Moves back to its own array, with or without the contents. */
    void leave(boolean keep) {
        if (keep) {
            read(0, own);
        }
        array = own;
        origin = 0;
        stride = 1;
    }
}
