package dev.priory.engine.expression;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Symbolic differentiation. Steps and choices count as flat, which is true everywhere but at their jumps. */
public final class Derivatives {
    private static final Set<Op> EXPLOSIVE = Set.of(Op.EXP, Op.SINH, Op.COSH);
    private static final Set<Op> LINEAR = Set.of(Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.MULTIPLY);

    private final Graph g;
    private final Map<Term, Term> known = new HashMap<>();

    private Derivatives(Graph graph) {
        this.g = graph;
    }

    /** The derivative of each of {@code roots} with respect to {@code variable}. */
    public static List<Term> of(Graph graph, List<Term> roots, Term variable) {
        var derivatives = new Derivatives(graph);
        derivatives.known.put(variable, graph.constant(1));
        var explosive = new HashSet<Term>();
        for (Term term : Term.reachable(roots)) {
            if (term.arguments().stream().anyMatch(derivatives.known::containsKey)) {
                Term derivative = derivatives.derive(term);
                // 1 / (1 + exp(x)) is fine where exp(x) overflows, but its derivative is 0 times infinity there.
                boolean tamed = term.arguments().stream().anyMatch(explosive::contains) && !LINEAR.contains(term.op());
                derivatives.known.put(term, tamed ? derivatives.finite(derivative) : derivative);
                if (EXPLOSIVE.contains(term.op()) || term.arguments().stream().anyMatch(explosive::contains)) {
                    explosive.add(term);
                }
            }
        }
        return roots.stream().map(derivatives::d).toList();
    }

    private Term d(Term term) {
        return known.getOrDefault(term, g.constant(0));
    }

    private Term derive(Term f) {
        Term a = f.argument(0);
        Term b = f.argument(Math.min(1, f.arguments().size() - 1));
        return switch (f.op()) {
            case ADD -> g.add(d(a), d(b));
            case SUBTRACT -> g.subtract(d(a), d(b));
            case MULTIPLY ->
                a.equals(b) ? g.multiply(g.add(a, a), d(a)) : g.add(g.multiply(d(a), b), g.multiply(a, d(b)));
            case DIVIDE -> g.multiply(g.subtract(d(a), g.multiply(f, d(b))), g.reciprocal(b));
            case POWER, TABLED_POWER ->
                g.add(
                        g.multiply(finite(g.divide(g.multiply(b, f), a)), d(a)),
                        g.multiply(finite(g.multiply(f, g.apply(Op.LOG, a))), d(b)));
            case MIN -> g.choose(g.apply(Op.LESS_OR_EQUAL, a, b), d(a), d(b));
            case MAX -> g.choose(g.apply(Op.LESS_OR_EQUAL, b, a), d(a), d(b));
            case IF -> g.choose(a, d(b), d(f.argument(2)));
            case FINITE -> finite(d(a));
            default -> g.multiply(slope(f, a), d(a));
        };
    }

    /** The derivative of {@code f}, a function of {@code a} alone. */
    private Term slope(Term f, Term a) {
        Term one = g.constant(1);
        return switch (f.op()) {
            case NEGATE -> g.constant(-1);
            case EXP -> f;
            case LOG -> finite(g.reciprocal(a));
            case LOG10 -> finite(g.divide(g.constant(1 / Math.log(10)), a));
            case SQRT -> finite(g.divide(g.constant(0.5), f));
            case ABS -> g.apply(Op.SIGN, a);
            case SIN -> g.apply(Op.COS, a);
            case COS -> g.negate(g.apply(Op.SIN, a));
            case TAN -> g.add(one, g.multiply(f, f));
            case ASIN -> arcSlope(a);
            case ACOS -> g.negate(arcSlope(a));
            case ATAN -> g.reciprocal(g.add(one, g.multiply(a, a)));
            case SINH -> g.apply(Op.COSH, a);
            case COSH -> g.apply(Op.SINH, a);
            case TANH -> g.subtract(one, g.multiply(f, f));
            case ASINH -> g.reciprocal(g.apply(Op.SQRT, g.add(g.multiply(a, a), one)));
            case ACOSH -> finite(g.reciprocal(g.apply(Op.SQRT, g.subtract(g.multiply(a, a), one))));
            case ATANH -> finite(g.reciprocal(g.subtract(one, g.multiply(a, a))));
            case LGAMMA -> g.apply(Op.DIGAMMA, a);
            case SIGN, FLOOR, FACTORIAL, LESS, LESS_OR_EQUAL, EQUAL -> g.constant(0);
            default -> throw new IllegalArgumentException(f.op() + " is not a function of one argument");
        };
    }

    private Term arcSlope(Term a) {
        return finite(g.reciprocal(g.apply(Op.SQRT, g.subtract(g.constant(1), g.multiply(a, a)))));
    }

    private Term finite(Term term) {
        return g.apply(Op.FINITE, term);
    }
}
