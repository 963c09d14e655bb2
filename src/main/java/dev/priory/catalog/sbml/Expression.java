package dev.priory.catalog.sbml;

import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * A formula of the model language, with no more brackets than keep the order of its operations.
 *
 * @param nesting at least the depth that the parser counts
 * @param height the longest run of operations
 */
record Expression(String text, Binding binding, int nesting, int height) {
    /** From loosest to tightest, as the parser has them. */
    enum Binding {
        OR,
        AND,
        NOT,
        COMPARISON,
        SUM,
        PRODUCT,
        SIGN,
        POWER,
        ATOM
    }

    static final Expression ZERO = name("0");
    static final Expression ONE = name("1");
    static final Expression TRUE = name("true");
    static final Expression FALSE = name("false");
    static final Expression UNDEFINED = ZERO.with("/", ZERO);

    static Expression name(String name) {
        return new Expression(name, Binding.ATOM, 0, 0);
    }

    static Expression number(double value) {
        if (Double.isNaN(value)) {
            return UNDEFINED;
        } else if (value < 0) {
            return number(-value).negated();
        } else if (Double.isInfinite(value)) {
            return ONE.with("/", ZERO);
        }
        return name(
                Double.toString(Math.abs(value)).replaceFirst("\\.0(E|$)", "$1").replace('E', 'e'));
    }

    static Expression call(String function, Expression... arguments) {
        return new Expression(
                Arrays.stream(arguments).map(Expression::text).collect(Collectors.joining(", ", function + "(", ")")),
                Binding.ATOM,
                1 + Arrays.stream(arguments).mapToInt(Expression::nesting).max().orElse(0),
                arguments.length
                        + Arrays.stream(arguments)
                                .mapToInt(Expression::height)
                                .max()
                                .orElse(0));
    }

    Expression with(String operator, Expression right) {
        Binding own = switch (operator) {
            case "or" -> Binding.OR;
            case "and" -> Binding.AND;
            case "+", "-" -> Binding.SUM;
            case "*", "/" -> Binding.PRODUCT;
            case "^" -> Binding.POWER;
            default -> Binding.COMPARISON;
        };
        Expression a = own == Binding.POWER || own == Binding.COMPARISON ? tighterThan(own) : asTightAs(own);
        Expression b = right.tighterThan(own);
        return new Expression(
                a.text + (own == Binding.POWER ? "^" : " " + operator + " ") + b.text,
                own,
                Math.max(a.nesting, b.nesting + (own == Binding.POWER ? 1 : 0)),
                1 + Math.max(a.height, b.height));
    }

    Expression negated() {
        return prefixed("-", Binding.SIGN, tighterThan(Binding.SIGN));
    }

    Expression not() {
        return prefixed("not ", Binding.NOT, asTightAs(Binding.ATOM));
    }

    Expression reciprocal() {
        return ONE.with("/", this);
    }

    /** 1 or 0. Any number but 0 counts as true. */
    Expression truth() {
        return binding.compareTo(Binding.COMPARISON) <= 0 || equals(TRUE) || equals(FALSE) ? this : with("!=", ZERO);
    }

    /** Whether a few more operations could take it past the limits of a formula. */
    boolean isLarge() {
        return text.length() > 4_000 || nesting > 40 || height > 300;
    }

    private static Expression prefixed(String operator, Binding binding, Expression operand) {
        return new Expression(operator + operand.text, binding, operand.nesting + 1, operand.height + 1);
    }

    private Expression tighterThan(Binding other) {
        return asTightAs(Binding.values()[other.ordinal() + 1]);
    }

    private Expression asTightAs(Binding other) {
        return binding.compareTo(other) >= 0
                ? this
                : new Expression("(" + text + ")", Binding.ATOM, nesting + 1, height);
    }
}
