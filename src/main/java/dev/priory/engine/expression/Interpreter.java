package dev.priory.engine.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** Evaluates one term without compiling it, for terms that are evaluated only a few times. Threads may share it. */
public final class Interpreter {
    private final Term[] order;

    /** Three places in {@code order} for each term. */
    private final int[] arguments;

    public Interpreter(Term root) {
        order = Term.reachable(List.of(root)).toArray(Term[]::new);
        arguments = new int[3 * order.length];
        var place = new HashMap<Term, Integer>();
        for (int i = 0; i < order.length; i++) {
            place.put(order[i], i);
            for (int j = 0; j < order[i].arguments().size(); j++) {
                arguments[3 * i + j] = Objects.requireNonNull(place.get(order[i].argument(j)));
            }
        }
    }

    public double evaluate(double[] memory) {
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
        return values[order.length - 1];
    }
}
