package dev.priory.engine.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Says what the names in a formula stand for, and so turns formulas into terms. */
@FunctionalInterface
public interface Vocabulary {
    /** Throws {@link FormulaException} for a name that is not allowed here. */
    Term resolve(Formula.Name name);

    /** A call of a function that is not built in. */
    default Term call(Formula.Call call) {
        throw unknownFunction(call, List.of());
    }

    static FormulaException unknownFunction(Formula.Call call, List<String> alsoKnown) {
        List<String> known =
                Stream.concat(alsoKnown.stream(), Functions.names().stream()).toList();
        return new FormulaException(call.position(), Spelling.unknown("function", call.function(), known));
    }

    default Term lower(Graph graph, Formula formula) {
        if (formula instanceof Formula.Literal literal) {
            return graph.constant(literal.value());
        }
        if (formula instanceof Formula.Name name) {
            return resolve(name);
        }
        var call = (Formula.Call) formula;
        if (!Functions.exists(call.function())) {
            return call(call);
        }
        var arguments = new ArrayList<Term>();
        for (Formula argument : call.arguments()) {
            arguments.add(lower(graph, argument));
        }
        return Functions.apply(graph, call, arguments);
    }
}
