package dev.priory.catalog.sbml;

import static dev.priory.catalog.sbml.Expression.call;

import dev.priory.catalog.sbml.Xml.Element;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The operators of MathML that SBML allows, in terms of the model language. */
final class Operators {
    private static final Map<String, UnaryOperator<Expression>> UNARY = new HashMap<>();

    private static final Map<String, BinaryOperator<Expression>> BINARY = Map.of(
            "minus", (a, b) -> a.with("-", b),
            "divide", (a, b) -> a.with("/", b),
            "power", (a, b) -> a.with("^", b),
            "quotient", (a, b) -> call("trunc", a.with("/", b)),
            "rem", (a, b) -> call("rem", a, b),
            "implies", (a, b) -> a.not().with("or", b),
            "neq", (a, b) -> compare(a, "!=", b));

    private static final Map<String, String> RELATIONS =
            Map.of("eq", "==", "lt", "<", "leq", "<=", "gt", ">", "geq", ">=");

    static {
        for (String name : List.of("abs", "exp", "ln", "floor", "factorial")) {
            UNARY.put(name, x -> call(name, x));
        }
        UNARY.put("ceiling", x -> call("ceil", x));
        UNARY.put("minus", Expression::negated);
        UNARY.put("not", Expression::not);
        Map.of("sin", "csc", "cos", "sec", "tan", "cot", "sinh", "csch", "cosh", "sech", "tanh", "coth")
                .forEach((name, reciprocal) -> {
                    UNARY.put(name, x -> call(name, x));
                    UNARY.put(reciprocal, x -> call(name, x).reciprocal());
                    UNARY.put("arc" + name, x -> call("a" + name, x));
                    UNARY.put("arc" + reciprocal, x -> call("a" + name, x.reciprocal()));
                });
    }

    private final Draft draft;

    Operators(Draft draft) {
        this.draft = draft;
    }

    /** The qualifier is the degree of a root or the base of a logarithm. */
    Expression apply(Element operator, List<Expression> x, @Nullable Expression qualifier) {
        String name = operator.name();
        UnaryOperator<Expression> unary = switch (name) {
            case "root" -> a -> root(a, qualifier);
            case "log" -> a -> logarithm(a, qualifier);
            default -> UNARY.get(name);
        };
        BinaryOperator<Expression> binary = BINARY.get(name);
        if (unary != null && x.size() == 1) {
            return unary.apply(x.get(0));
        } else if (binary != null && x.size() == 2) {
            return binary.apply(x.get(0), x.get(1));
        } else if (unary != null || binary != null || (x.isEmpty() && name.matches("min|max"))) {
            throw operator.refuse("<" + name + "> cannot take " + x.size() + " arguments");
        }
        String relation = RELATIONS.get(name);
        if (relation != null) {
            var pairs = new ArrayList<Expression>();
            for (int i = 1; i < x.size(); i++) {
                pairs.add(compare(x.get(i - 1), relation, x.get(i)));
            }
            return fold(pairs, Expression.TRUE, (a, b) -> a.with("and", b));
        }
        return switch (name) {
            case "plus" -> fold(x, Expression.ZERO, (a, b) -> a.with("+", b));
            case "times" -> fold(x, Expression.ONE, (a, b) -> a.with("*", b));
            case "min", "max" -> fold(x, Expression.UNDEFINED, (a, b) -> call(name, a, b));
            case "and" -> fold(x, Expression.TRUE, (a, b) -> a.with("and", b)).truth();
            case "or" -> fold(x, Expression.FALSE, (a, b) -> a.with("or", b)).truth();
            case "xor" ->
                fold(x, Expression.FALSE, (a, b) -> a.truth().with("!=", b.truth()))
                        .truth();
            default -> throw operator.refuse("SBML has no operator <" + name + ">");
        };
    }

    private Expression fold(List<Expression> operands, Expression ofNone, BinaryOperator<Expression> step) {
        return operands.stream()
                .reduce((a, b) -> draft.bounded(step.apply(a, b)))
                .orElse(ofNone);
    }

    /** In SBML, NaN differs from everything and is neither larger nor smaller. */
    private static Expression compare(Expression a, String relation, Expression b) {
        if (a.equals(Expression.UNDEFINED) || b.equals(Expression.UNDEFINED)) {
            return relation.equals("!=") ? Expression.TRUE : Expression.FALSE;
        }
        return a.with(relation, b);
    }

    private static Expression root(Expression x, @Nullable Expression degree) {
        if (degree == null || degree.text().equals("2")) {
            return call("sqrt", x);
        }
        boolean odd = degree.text().matches("\\d*[13579]");
        return odd
                ? call("sign", x).with("*", call("abs", x).with("^", degree.reciprocal()))
                : x.with("^", degree.reciprocal());
    }

    private static Expression logarithm(Expression x, @Nullable Expression base) {
        return base == null || base.text().equals("10")
                ? call("log10", x)
                : call("ln", x).with("/", call("ln", base));
    }
}
