package dev.priory.engine.expression;

import java.util.ArrayList;
import java.util.List;

/** A parsed formula. Operators are calls named by their symbol. Positions count characters from 1. */
public sealed interface Formula {
    int position();

    record Literal(double value, int position) implements Formula {}

    record Name(String name, int position) implements Formula {}

    record Call(String function, List<Formula> arguments, int position) implements Formula {}

    /** Throws {@link FormulaException} at the first mistake. */
    static Formula parse(String text) {
        return new Parser(text).parse();
    }

    /** Every use of a name, from left to right. */
    default List<Name> names() {
        var names = new ArrayList<Name>();
        collect(this, names);
        return names;
    }

    private static void collect(Formula formula, List<Name> names) {
        if (formula instanceof Name name) {
            names.add(name);
        } else if (formula instanceof Call call) {
            call.arguments().forEach(argument -> collect(argument, names));
        }
    }
}
