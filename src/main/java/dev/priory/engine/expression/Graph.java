package dev.priory.engine.expression;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds terms, sharing equal ones and simplifying on the way. Not thread-safe. */
public final class Graph {
    /** Bounds the time and memory that compiling can take. */
    private static final int MAX_TERMS = 300_000;

    private static final int LARGEST_POWER_AS_PRODUCT = 32;

    /** More would crowd the processor's cache. */
    private static final int MOST_TABLES = 16;

    private record Key(Op op, List<Term> arguments, double value) {}

    private final Map<Key, Term> terms = new HashMap<>();
    private int slots;

    /** A new variable, in the next free slot. */
    public Term variable() {
        return intern(Op.VARIABLE, List.of(), slots++);
    }

    /** New variables in consecutive slots. */
    public List<Term> variables(int count) {
        return IntStream.range(0, count).mapToObj(i -> variable()).toList();
    }

    /** The number of slots in use. */
    public int slots() {
        return slots;
    }

    public Term constant(double value) {
        return intern(Op.CONSTANT, List.of(), value + 0.0);
    }

    public Term add(Term a, Term b) {
        return apply(Op.ADD, a, b);
    }

    public Term subtract(Term a, Term b) {
        return apply(Op.SUBTRACT, a, b);
    }

    public Term multiply(Term a, Term b) {
        return apply(Op.MULTIPLY, a, b);
    }

    public Term multiply(double a, Term b) {
        return multiply(constant(a), b);
    }

    public Term divide(Term a, Term b) {
        return apply(Op.DIVIDE, a, b);
    }

    public Term negate(Term a) {
        return apply(Op.NEGATE, a);
    }

    public Term reciprocal(Term a) {
        return divide(constant(1), a);
    }

    public Term choose(Term condition, Term then, Term otherwise) {
        return apply(Op.IF, condition, then, otherwise);
    }

    public Term apply(Op op, Term... arguments) {
        Term a = arguments[0];
        Term b = arguments[Math.min(1, arguments.length - 1)];
        Term c = arguments[arguments.length - 1];
        if (a.isConstant() && b.isConstant() && c.isConstant()) {
            return constant(op.apply(a.value(), b.value(), c.value()));
        }
        Term simpler = switch (op) {
            case ADD -> simplerSum(a, b);
            case SUBTRACT -> b.is(0) ? a : a.is(0) ? negate(b) : isNegated(b) ? add(a, b.argument(0)) : null;
            case MULTIPLY -> simplerProduct(a, b);
            case DIVIDE -> a.is(0) || b.is(1) ? a : isNegated(a) ? negate(divide(a.argument(0), b)) : null;
            case NEGATE -> isNegated(a) ? a.argument(0) : null;
            case POWER -> b.isConstant() ? simplerPower(a, b.value()) : null;
            case IF -> a.is(0) ? c : (a.isConstant() && !Double.isNaN(a.value())) || b.equals(c) ? b : null;
            default -> null;
        };
        if (simpler != null) {
            return simpler;
        }
        boolean swap = (op == Op.ADD || op == Op.MULTIPLY) && a.id() > b.id();
        return intern(op, swap ? List.of(b, a) : List.of(arguments), 0);
    }

    /** {@code roots} with each key of {@code replacements} put out of use, simplified again. */
    public List<Term> substitute(List<Term> roots, Map<Term, Term> replacements) {
        var image = new HashMap<>(replacements);
        UnaryOperator<Term> imageOf = term -> image.getOrDefault(term, term);
        for (Term term : Term.reachable(roots)) {
            if (!image.containsKey(term) && term.arguments().stream().anyMatch(image::containsKey)) {
                image.put(
                        term,
                        apply(term.op(), term.arguments().stream().map(imageOf).toArray(Term[]::new)));
            }
        }
        return roots.stream().map(imageOf).toList();
    }

    /** {@code roots}, multiplying by the inverse wherever they divide by something that does not depend on {@code varying}. */
    public List<Term> withInverses(List<Term> roots, Collection<Term> varying) {
        Set<Term> dependent = Term.dependents(roots, varying);
        var image = new HashMap<Term, Term>();
        UnaryOperator<Term> imageOf = term -> image.getOrDefault(term, term);
        for (Term term : Term.reachable(roots)) {
            if (dependent.contains(term) && term.op() != Op.VARIABLE) {
                Term[] arguments = term.arguments().stream().map(imageOf).toArray(Term[]::new);
                boolean fixedDivisor = term.op() == Op.DIVIDE && !dependent.contains(term.argument(1));
                image.put(
                        term,
                        fixedDivisor ? multiply(arguments[0], reciprocal(arguments[1])) : apply(term.op(), arguments));
            }
        }
        return roots.stream().map(imageOf).toList();
    }

    /** {@code roots} with a {@link TabledPower} for the first few fixed powers of what depends on {@code varying}. */
    public List<Term> withTabledPowers(List<Term> roots, Collection<Term> varying) {
        Set<Term> dependent = Term.dependents(roots, varying);
        var tabled = new HashMap<Term, Term>();
        Term.reachable(roots).stream()
                .filter(term ->
                        term.op() == Op.POWER && dependent.contains(term) && TabledPower.suits(term.argument(1)))
                .limit(MOST_TABLES)
                .forEach(term -> tabled.put(
                        term,
                        apply(
                                Op.TABLED_POWER,
                                substitute(List.of(term.argument(0)), tabled).get(0),
                                term.argument(1))));
        return substitute(roots, tabled);
    }

    /**
     * The largest parts of {@code roots} that do not depend on {@code varying}, numbers aside. They can be computed once
     * while the rest is computed often.
     */
    public static List<Term> invariantParts(List<Term> roots, Collection<Term> varying) {
        Set<Term> dependent = Term.dependents(roots, varying);
        Stream<Term> arguments =
                Term.reachable(roots).stream().filter(dependent::contains).flatMap(term -> term.arguments().stream());
        return Stream.concat(roots.stream(), arguments)
                .filter(term -> !dependent.contains(term) && !term.isConstant())
                .distinct()
                .toList();
    }

    private @Nullable Term simplerSum(Term a, Term b) {
        if (a.is(0) || b.is(0)) {
            return a.is(0) ? b : a;
        }
        return isNegated(b) ? subtract(a, b.argument(0)) : isNegated(a) ? subtract(b, a.argument(0)) : null;
    }

    private @Nullable Term simplerProduct(Term a, Term b) {
        if (a.is(0) || b.is(1)) {
            return a;
        }
        if (b.is(0) || a.is(1)) {
            return b;
        }
        if (a.is(-1) || b.is(-1)) {
            return negate(a.is(-1) ? b : a);
        }
        return isNegated(a)
                ? negate(multiply(a.argument(0), b))
                : isNegated(b) ? negate(multiply(a, b.argument(0))) : null;
    }

    private @Nullable Term simplerPower(Term base, double exponent) {
        if (exponent == 0.5) {
            return apply(Op.SQRT, base);
        }
        if (exponent != Math.rint(exponent) || Math.abs(exponent) > LARGEST_POWER_AS_PRODUCT) {
            return null;
        }
        Term power = constant(1);
        Term square = base;
        for (int rest = (int) Math.abs(exponent); rest > 0; rest /= 2) {
            power = rest % 2 == 1 ? multiply(power, square) : power;
            square = multiply(square, square);
        }
        return exponent < 0 ? reciprocal(power) : power;
    }

    private static boolean isNegated(Term term) {
        return term.op() == Op.NEGATE;
    }

    private Term intern(Op op, List<Term> arguments, double value) {
        int id = terms.size();
        if (id >= MAX_TERMS) {
            throw new TooLargeException("it needs more than " + MAX_TERMS + " operations");
        }
        return terms.computeIfAbsent(new Key(op, arguments, value), key -> new Term(id, op, arguments, value));
    }
}
