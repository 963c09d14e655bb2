package dev.priory.engine.ode;

import dev.priory.engine.expression.Term;
import java.util.List;

/** Moves numbers between arrays and the memory of routines. */
final class Slots {
    private Slots() {}

    static int[] of(List<Term> variables) {
        return variables.stream().mapToInt(Term::slot).toArray();
    }

    /** The first slot of variables that were made together. */
    static int first(List<Term> consecutive) {
        return consecutive.isEmpty() ? 0 : consecutive.get(0).slot();
    }

    static void write(double[] values, int[] slots, double[] memory) {
        for (int i = 0; i < slots.length; i++) {
            memory[slots[i]] = values[i];
        }
    }
}
