package dev.priory.engine.ode;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Integrands that make the error control see switches on the states.
 *
 * <p>A rate such as if(c > 10 and c < 20, 1, 0) is 0 before and after its window, so a long step can cross the window
 * unseen. Each comparison in it, though, differs between the two sides. The stepper integrates every such part as a
 * hidden state, and so has to resolve each switch.
 */
final class Guards {
    private Guards() {}

    /** For the switches in {@code formulas} that depend on {@code states}. */
    static List<Term> of(Graph g, List<Term> formulas, List<Term> states) {
        Set<Term> dependent = Term.dependents(formulas, states);
        var guards = new LinkedHashSet<Term>();
        for (Term term : Term.reachable(formulas)) {
            if (dependent.contains(term)) {
                switch (term.op()) {
                    case LESS, LESS_OR_EQUAL, SIGN -> guards.add(g.add(g.constant(2), term));
                    case FLOOR -> guards.add(g.add(g.constant(0.5), term));
                    // These are continuous, and a kink serves without chattering where an argument hovers at 0.
                    case ABS -> guards.add(term);
                    case MIN, MAX -> guards.add(g.apply(Op.ABS, g.subtract(term.argument(0), term.argument(1))));
                    default -> {}
                }
            }
        }
        return guards.stream().map(guard -> g.apply(Op.FINITE, guard)).toList();
    }
}
