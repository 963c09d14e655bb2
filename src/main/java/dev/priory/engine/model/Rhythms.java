package dev.priory.engine.model;

import dev.priory.engine.expression.Derivatives;
import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import dev.priory.engine.expression.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Stops the time in formulas, but for their rhythms: a sin, cos, tan, mod or rem of something that rises evenly with t. */
final class Rhythms {
    private static final Set<Op> WAVES = Set.of(Op.SIN, Op.COS, Op.TAN);
    private static final Set<Op> ARITHMETIC =
            Set.of(Op.VARIABLE, Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE);

    /** The formulas, in which t is left only inside rhythms. */
    final List<Term> stopped;

    final List<Term> periods = new ArrayList<>();

    /** Whether t is also rounded, or in a wave without a fixed period. That may be a rhythm or not. */
    final boolean unclear;

    private final Graph graph;
    private final Term time;

    /** Each rhythm, and a form of it that also holds before time 0. */
    private final Map<Term, Term> found = new HashMap<>();

    /** The time stops at {@code now}. Comparisons see {@code justBefore}, since a switch at that moment is not in its past. */
    Rhythms(Scope scope, List<Term> formulas, Term now, Term justBefore) {
        graph = scope.graph;
        time = scope.time;
        Set<Term> timed = Term.dependents(formulas, List.of(time));
        timed.removeAll(Term.dependents(formulas, scope.states.values()));
        List<Term> parts = Term.reachable(formulas);
        Set<Term> present = new HashSet<>(parts);
        for (Term term : parts) {
            if (timed.contains(term) && WAVES.contains(term.op()) && risesEvenly(term.argument(0))) {
                add(term, term, term.argument(0), 2 * Math.PI);
            } else if (timed.contains(term) && term.op() == Op.FLOOR && risesEvenly(term.argument(0))) {
                addRemainders(term.argument(0), present);
            }
        }
        var hidden = new HashMap<Term, Term>();
        found.keySet().forEach(rhythm -> hidden.put(rhythm, justBefore));
        unclear = Term.dependents(graph.substitute(formulas, hidden), List.of(time)).stream()
                .anyMatch(term -> WAVES.contains(term.op()) || term.op() == Op.FLOOR);

        var images = new HashMap<>(found);
        images.put(time, justBefore);
        List<Term> switches = parts.stream()
                .filter(term -> term.op().isComparison() && timed.contains(term))
                .toList();
        List<Term> earlier = graph.substitute(switches, images);
        for (int i = 0; i < switches.size(); i++) {
            images.put(switches.get(i), earlier.get(i));
        }
        images.put(time, now);
        stopped = graph.substitute(formulas, images);
    }

    private void addRemainders(Term quotient, Set<Term> present) {
        var ways = new ArrayList<>(List.of(List.of(quotient, graph.constant(1))));
        if (quotient.op() == Op.DIVIDE) {
            ways.add(quotient.arguments());
        }
        for (List<Term> operands : ways) {
            Vocabulary names = name -> operands.get(name.name().equals("a") ? 0 : 1);
            Term mod = names.lower(graph, Formula.parse("mod(a, b)"));
            for (Term remainder : List.of(mod, names.lower(graph, Formula.parse("rem(a, b)")))) {
                if (present.contains(remainder)) {
                    add(remainder, mod, quotient, 1);
                }
            }
        }
    }

    /** The rhythm repeats whenever {@code phase} has risen by {@code turn}. */
    private void add(Term rhythm, Term endless, Term phase, double turn) {
        found.put(rhythm, endless);
        periods.add(graph.apply(Op.ABS, graph.divide(graph.constant(turn), slope(phase))));
    }

    private boolean risesEvenly(Term term) {
        return Term.dependents(List.of(term), List.of(time)).stream().allMatch(part -> ARITHMETIC.contains(part.op()))
                && !slope(term).dependsOn(List.of(time));
    }

    private Term slope(Term term) {
        return Derivatives.of(graph, List.of(term), time).get(0);
    }
}
