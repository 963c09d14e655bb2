package dev.priory.engine.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** Evaluates one term without compiling it, for terms that are evaluated only a few times. Threads may share it. */
public final class Interpreter {
    private final Term[] order;

    /** Three places in {@code order} for each term. */
    private final int[] arguments;

    private final int[] rootPlaces;

    public Interpreter(Term root) {
        this(List.of(root));
    }

    Interpreter(List<Term> roots) {
        order = Term.reachable(roots).toArray(Term[]::new);
        arguments = new int[3 * order.length];
        var place = new HashMap<Term, Integer>();
        for (int i = 0; i < order.length; i++) {
            place.put(order[i], i);
            for (int j = 0; j < order[i].arguments().size(); j++) {
                arguments[3 * i + j] = Objects.requireNonNull(place.get(order[i].argument(j)));
            }
        }
        rootPlaces = roots.stream()
                .mapToInt(root -> Objects.requireNonNull(place.get(root)))
                .toArray();
    }

    public double evaluate(double[] memory) {
        return values(memory)[rootPlaces[0]];
    }

    /** Writes each root's value to its slot, and returns the number of terms that took. */
    int assign(double[] memory, int[] slots) {
        double[] values = values(memory);
        for (int i = 0; i < slots.length; i++) {
            memory[slots[i]] = values[rootPlaces[i]];
        }
        return order.length;
    }

    private double[] values(double[] memory) {
        double[] values = new double[order.length];
        for (int i = 0; i < order.length; i++) {
            Term term = order[i];
            values[i] = switch (term.op()) {
                case CONSTANT -> term.value();
                case VARIABLE -> memory[term.slot()];
                default ->
                    term.op()
                            .apply(
                                    values[arguments[3 * i]],
                                    values[arguments[3 * i + 1]],
                                    values[arguments[3 * i + 2]]);
            };
        }
        return values;
    }
}
