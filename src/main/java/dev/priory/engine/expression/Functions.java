package dev.priory.engine.expression;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** The operators and functions of the language, in terms of the primitive operations. */
final class Functions {
    private static final int MANY = Integer.MAX_VALUE;

    private record Definition(int fewest, int most, BiFunction<Graph, List<Term>, Term> body) {}

    private static final Map<String, Definition> ALL = new TreeMap<>();

    static {
        for (Op op : List.of(
                Op.EXP,
                Op.LOG,
                Op.LOG10,
                Op.SQRT,
                Op.ABS,
                Op.SIGN,
                Op.FLOOR,
                Op.SIN,
                Op.COS,
                Op.TAN,
                Op.ASIN,
                Op.ACOS,
                Op.ATAN,
                Op.SINH,
                Op.COSH,
                Op.TANH,
                Op.ASINH,
                Op.ACOSH,
                Op.ATANH,
                Op.LGAMMA,
                Op.FACTORIAL)) {
            define(op.name().toLowerCase(Locale.ROOT), 1, (g, x) -> g.apply(op, x.get(0)));
        }
        Map.of(
                        "*",
                        Op.MULTIPLY,
                        "/",
                        Op.DIVIDE,
                        "^",
                        Op.POWER,
                        "pow",
                        Op.POWER,
                        "<",
                        Op.LESS,
                        "<=",
                        Op.LESS_OR_EQUAL,
                        "==",
                        Op.EQUAL)
                .forEach((name, op) -> define(name, 2, (g, x) -> g.apply(op, x.get(0), x.get(1))));
        ALL.put("+", new Definition(1, 2, (g, x) -> x.size() == 1 ? x.get(0) : g.add(x.get(0), x.get(1))));
        ALL.put(
                "-",
                new Definition(1, 2, (g, x) -> x.size() == 1 ? g.negate(x.get(0)) : g.subtract(x.get(0), x.get(1))));
        ALL.put(
                "min",
                new Definition(
                        2,
                        MANY,
                        (g, x) -> x.stream()
                                .reduce((a, b) -> g.apply(Op.MIN, a, b))
                                .orElseThrow()));
        ALL.put(
                "max",
                new Definition(
                        2,
                        MANY,
                        (g, x) -> x.stream()
                                .reduce((a, b) -> g.apply(Op.MAX, a, b))
                                .orElseThrow()));
        define(">", 2, (g, x) -> g.apply(Op.LESS, x.get(1), x.get(0)));
        define(">=", 2, (g, x) -> g.apply(Op.LESS_OR_EQUAL, x.get(1), x.get(0)));
        define("!=", 2, (g, x) -> not(g, g.apply(Op.EQUAL, x.get(0), x.get(1))));
        define("not", 1, (g, x) -> not(g, x.get(0)));
        define("and", 2, (g, x) -> g.choose(x.get(0), truth(g, x.get(1)), g.constant(0)));
        define("or", 2, (g, x) -> g.choose(x.get(0), g.constant(1), truth(g, x.get(1))));
        define("if", 3, (g, x) -> g.choose(x.get(0), x.get(1), x.get(2)));
        define("ln", 1, (g, x) -> g.apply(Op.LOG, x.get(0)));
        define("log2", 1, (g, x) -> g.divide(g.apply(Op.LOG, x.get(0)), g.constant(Math.log(2))));
        define("gamma", 1, (g, x) -> g.apply(Op.EXP, g.apply(Op.LGAMMA, x.get(0))));
        define("ceil", 1, (g, x) -> ceil(g, x.get(0)));
        define("trunc", 1, (g, x) -> trunc(g, x.get(0)));
        define("rem", 2, (g, x) -> g.subtract(x.get(0), g.multiply(x.get(1), trunc(g, g.divide(x.get(0), x.get(1))))));
        define("round", 1, (g, x) -> g.apply(Op.FLOOR, g.add(x.get(0), g.constant(0.5))));
        define(
                "mod",
                2,
                (g, x) -> g.subtract(x.get(0), g.multiply(x.get(1), g.apply(Op.FLOOR, g.divide(x.get(0), x.get(1))))));
    }

    private Functions() {}

    static boolean exists(String name) {
        return ALL.containsKey(name);
    }

    static List<String> names() {
        return ALL.keySet().stream()
                .filter(name -> Character.isLetter(name.charAt(0)))
                .toList();
    }

    static Term apply(Graph graph, Formula.Call call, List<Term> arguments) {
        Definition definition = Objects.requireNonNull(ALL.get(call.function()));
        if (arguments.size() < definition.fewest() || arguments.size() > definition.most()) {
            throw new FormulaException(
                    call.position(),
                    call.function() + " takes " + (definition.most() == MANY ? "at least " : "") + definition.fewest()
                            + (definition.fewest() == 1 ? " argument" : " arguments") + ", not " + arguments.size());
        }
        return definition.body().apply(graph, arguments);
    }

    private static void define(String name, int arity, BiFunction<Graph, List<Term>, Term> body) {
        ALL.put(name, new Definition(arity, arity, body));
    }

    private static Term ceil(Graph g, Term a) {
        return g.negate(g.apply(Op.FLOOR, g.negate(a)));
    }

    private static Term trunc(Graph g, Term a) {
        return g.choose(g.apply(Op.LESS, a, g.constant(0)), ceil(g, a), g.apply(Op.FLOOR, a));
    }

    private static Term not(Graph g, Term a) {
        return g.choose(a, g.constant(0), g.constant(1));
    }

    private static Term truth(Graph g, Term a) {
        return a.isCondition() ? a : g.choose(a, g.constant(1), g.constant(0));
    }
}
