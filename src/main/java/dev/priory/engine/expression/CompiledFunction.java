package dev.priory.engine.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** One term as a compiled function of chosen parts of it. Threads may share it, each with a memory of its own. */
public final class CompiledFunction {
    private final Routine routine;
    private final int result;
    private final int slots;

    /** Every variable of {@code value} must lie within one of {@code arguments}. */
    public CompiledFunction(List<Term> arguments, Term value) {
        var graph = new Graph();
        var copies = new HashMap<Term, Term>();
        arguments.forEach(argument -> copies.put(argument, graph.variable()));
        for (Term term : Term.reachable(List.of(value))) {
            if (term.isConstant()) {
                copies.put(term, graph.constant(term.value()));
            } else if (!copies.containsKey(term)
                    && term.op() != Op.VARIABLE
                    && copies.keySet().containsAll(term.arguments())) {
                copies.put(
                        term,
                        graph.apply(
                                term.op(),
                                term.arguments().stream().map(copies::get).toArray(Term[]::new)));
            }
        }
        Term target = graph.variable();
        result = target.slot();
        routine = new Assignments()
                .set(target, Objects.requireNonNull(copies.get(value)))
                .compile(graph);
        slots = graph.slots();
    }

    /** A memory, whose first places take the arguments. */
    public double[] newMemory() {
        return new double[slots];
    }

    public double apply(double[] memory) {
        routine.run(memory);
        return memory[result];
    }
}
