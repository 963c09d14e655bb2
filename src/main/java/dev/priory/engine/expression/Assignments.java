package dev.priory.engine.expression;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The variables that a routine sets, and their values. A routine must not read a variable that it sets. */
public final class Assignments {
    private final Map<Term, Term> values = new LinkedHashMap<>();

    public Assignments set(Term variable, Term value) {
        if (variable.op() != Op.VARIABLE || values.put(variable, value) != null) {
            throw new IllegalArgumentException("only a variable can be set, and only once");
        }
        return this;
    }

    public Assignments set(List<Term> variables, List<Term> newValues) {
        for (int i = 0; i < variables.size(); i++) {
            set(variables.get(i), newValues.get(i));
        }
        return this;
    }

    /**
     * Rewrites {@code roots} to read their parts that do not depend on {@code varying} from new variables, and adds the
     * assignments that fill those.
     */
    public List<Term> hoist(Graph graph, List<Term> roots, Collection<Term> varying) {
        var stored = new HashMap<Term, Term>();
        for (Term part : Graph.invariantParts(roots, varying)) {
            if (part.op() != Op.VARIABLE) {
                Term variable = graph.variable();
                set(variable, part);
                stored.put(part, variable);
            }
        }
        return graph.substitute(roots, stored);
    }

    /** The variables that are set. */
    public List<Term> variables() {
        return List.copyOf(values.keySet());
    }

    /** The variables that are read. */
    public List<Term> inputs() {
        return Term.reachable(values.values()).stream()
                .filter(term -> term.op() == Op.VARIABLE)
                .toList();
    }

    /** Compiles to JVM code. This may take more slots from the graph, so size memories afterwards. */
    public Routine compile(Graph graph) {
        return values.isEmpty() ? memory -> {} : new JavaSource(graph, values()).compile();
    }

    /** As {@link #compile}, for a routine that may well run only a few thousand times. */
    public Routine compileOnceBusy(Graph graph) {
        return values.isEmpty() ? memory -> {} : new DeferredRoutine(new JavaSource(graph, values()), values);
    }

    Map<Term, Term> values() {
        if (inputs().stream().anyMatch(values::containsKey)) {
            throw new IllegalStateException("a routine reads a variable that it sets");
        }
        return values;
    }
}
