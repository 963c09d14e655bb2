package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Xml.Element;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns MathML into formulas, with each call of a function definition written out. */
final class MathMl {
    private static final String SYMBOLS = "http://www.sbml.org/sbml/symbols/";

    /** The value that SBML Level 3 fixes, which is not today's. */
    private static final double AVOGADRO = 6.02214179e23;

    private static final int MOST_STEPS = 100_000;

    /** Counts through function calls and through the formulas that a formula names. */
    private static final int MOST_LEVELS = Xml.MOST_LEVELS + 50;

    /** What the symbols of a formula mean. The element is where one is used. */
    interface Context {
        Expression time();

        Expression value(String id, Element at);

        Expression rateOf(String id, Element at);

        /** What the body of a function sees besides its arguments. */
        Context global();
    }

    private record Argument(Element source, Expression value) {}

    private record Call(Map<String, Argument> arguments, Context caller, Context global) implements Context {
        @Override
        public Expression time() {
            return global.time();
        }

        @Override
        public Expression value(String id, Element at) {
            Argument argument = arguments.get(id);
            return argument == null ? global.value(id, at) : argument.value();
        }

        @Override
        public Expression rateOf(String id, Element at) {
            Argument argument = arguments.get(id);
            return argument == null ? global.rateOf(id, at) : rate(argument.source(), caller);
        }
    }

    private final Map<String, Element> functions;
    private final Draft draft;
    private final Operators operators;
    private final Set<String> beingCalled = new HashSet<>();
    private int steps;
    private int levels;

    MathMl(Map<String, Element> functions, Draft draft) {
        this.functions = functions;
        this.draft = draft;
        operators = new Operators(draft);
    }

    Expression translate(Element formula, Context context) {
        Element node = bare(formula);
        if (++steps > MOST_STEPS) {
            throw node.refuse("the model is too large: with its function definitions written out, it has more than "
                    + MOST_STEPS + " operations");
        }
        if (++levels > MOST_LEVELS) {
            throw node.refuse("formulas, functions and rules are nested more than " + MOST_LEVELS + " levels deep");
        }
        Expression result = switch (node.name()) {
            case "cn" -> number(XmlNumbers.parts(node));
            case "ci" -> context.value(id(node), node);
            case "csymbol" -> symbol(node, context);
            case "apply" -> apply(node, context);
            case "piecewise" -> piecewise(node, context);
            case "true" -> Expression.TRUE;
            case "false" -> Expression.FALSE;
            case "pi" -> Expression.name("pi");
            case "exponentiale" -> Expression.call("exp", Expression.ONE);
            case "infinity" -> Expression.number(Double.POSITIVE_INFINITY);
            case "notanumber" -> Expression.UNDEFINED;
            default -> throw node.refuse("<" + node.name() + "> is not a value in SBML's MathML");
        };
        levels--;
        return draft.bounded(result);
    }

    private static Expression number(double[] parts) {
        Expression first = Expression.number(parts[0]);
        return parts.length == 1 ? first : first.with("/", Expression.number(parts[1]));
    }

    private static Expression symbol(Element node, Context context) {
        return switch (node.attribute("definitionURL")) {
            case SYMBOLS + "time" -> context.time();
            case SYMBOLS + "avogadro" -> Expression.number(AVOGADRO);
            default -> throw unsupported(node);
        };
    }

    private static RuntimeException unsupported(Element symbol) {
        String url = symbol.attribute("definitionURL");
        return symbol.refuse(
                url.equals(SYMBOLS + "delay")
                        ? "delays are not supported (the csymbol delay)"
                        : "the csymbol '" + url + "' is not supported here");
    }

    private Expression apply(Element node, Context context) {
        if (node.children().isEmpty()) {
            throw node.refuse("<apply> needs an operator");
        }
        Element operator = bare(node.children().get(0));
        List<Element> operands = node.children().subList(1, node.children().size());
        if (operator.name().equals("ci")) {
            return call(operator, operands, context);
        }
        if (operator.name().equals("csymbol")) {
            if (!operator.attribute("definitionURL").equals(SYMBOLS + "rateOf")) {
                throw unsupported(operator);
            }
            return rate(operands.size() == 1 ? operands.get(0) : node, context);
        }
        String qualifierName = Map.of("root", "degree", "log", "logbase").get(operator.name());
        Expression qualifier = null;
        var values = new ArrayList<Expression>();
        for (Element operand : operands) {
            if (qualifier == null && operand.name().equals(qualifierName)) {
                qualifier = translate(only(operand), context);
            } else {
                values.add(translate(operand, context));
            }
        }
        return operators.apply(operator, values, qualifier);
    }

    private static Expression rate(Element operand, Context context) {
        Element name = bare(operand);
        if (!name.name().equals("ci")) {
            throw name.refuse("rateOf takes one id, and no formula");
        }
        return context.rateOf(id(name), name);
    }

    private Expression call(Element name, List<Element> operands, Context context) {
        String id = id(name);
        Element definition = functions.get(id);
        if (definition == null) {
            throw name.refuse("there is no function definition '" + id + "' with a formula");
        }
        List<Element> parts = bare(definition).children();
        if (!bare(definition).name().equals("lambda") || parts.isEmpty()) {
            throw definition.refuse("the function definition '" + id + "' must be a <lambda> with a body");
        }
        if (operands.size() != parts.size() - 1) {
            throw name.refuse("'" + id + "' takes " + (parts.size() - 1) + " arguments, not " + operands.size());
        }
        var arguments = new HashMap<String, Argument>();
        for (int i = 0; i < operands.size(); i++) {
            Element variable = parts.get(i);
            var argument = new Argument(operands.get(i), translate(operands.get(i), context));
            if (!variable.name().equals("bvar") || arguments.put(id(bare(only(variable))), argument) != null) {
                throw variable.refuse("each argument of '" + id + "' needs a <bvar> with a name of its own");
            }
        }
        if (!beingCalled.add(id)) {
            throw name.refuse("the function definition '" + id + "' calls itself");
        }
        Expression body = translate(parts.get(parts.size() - 1), new Call(arguments, context, context.global()));
        beingCalled.remove(id);
        return body;
    }

    /** The first piece whose condition holds counts. Where none does and there is no otherwise, it is undefined. */
    private Expression piecewise(Element node, Context context) {
        Expression result = null;
        var pieces = new ArrayList<Element>();
        for (Element child : node.children()) {
            if (child.name().equals("otherwise") && result == null) {
                result = translate(only(child), context);
            } else if (child.name().equals("piece") && child.children().size() == 2) {
                pieces.add(child);
            } else {
                throw child.refuse(
                        "<piecewise> holds pieces, each a value and a condition, and at most one <otherwise>");
            }
        }
        result = result == null ? Expression.UNDEFINED : result;
        for (int i = pieces.size() - 1; i >= 0; i--) {
            List<Element> piece = pieces.get(i).children();
            Expression value = translate(piece.get(0), context);
            result = draft.bounded(Expression.call("if", translate(piece.get(1), context), value, result));
        }
        return result;
    }

    private static Element bare(Element node) {
        return node.name().equals("semantics") ? bare(only(node)) : node;
    }

    private static Element only(Element parent) {
        if (parent.children().size() != 1) {
            throw parent.refuse("<" + parent.name() + "> must hold one expression");
        }
        return parent.children().get(0);
    }

    private static String id(Element ci) {
        if (!ci.name().equals("ci") || !ci.children().isEmpty()) {
            throw ci.refuse("expected a <ci> that holds an id and nothing else");
        }
        return ci.text().toString().strip();
    }
}
