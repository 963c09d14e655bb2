package dev.priory.engine.model;

import dev.priory.engine.expression.Formula;

/** A formula, and the field that it came from. */
record LocatedFormula(String location, String text, Formula formula) {
    /** The text of a call in this formula, from its name to its closing bracket. */
    String excerpt(Formula.Call call) {
        int end = text.indexOf('(', call.position()) + 1;
        for (int depth = 1; depth > 0; end++) {
            depth += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
        }
        return text.substring(call.position() - 1, end);
    }
}
