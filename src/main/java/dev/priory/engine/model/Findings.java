package dev.priory.engine.model;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.FormulaException;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.Problems;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The mistakes in one document, with the checks that the parts of a model share. */
final class Findings extends Problems {

    boolean known(String location, String kind, String name, Collection<String> known) {
        if (!known.contains(name)) {
            add(location, Spelling.unknown(kind, name, known));
        }
        return known.contains(name);
    }

    /** The number, or NaN and a problem if it is missing or not finite. */
    double number(String location, @Nullable Double value) {
        if (value == null || !Double.isFinite(value)) {
            add(location, value == null ? "is required" : "must be a finite number");
            return Double.NaN;
        }
        return value;
    }

    double positive(String location, @Nullable Double value) {
        double number = number(location, value);
        return require(!(number <= 0), location, "must be above 0") ? number : Double.NaN;
    }

    /** The parsed formula, or a stand-in and a problem. */
    LocatedFormula formula(String location, @Nullable String text) {
        try {
            if (text != null && !text.isBlank()) {
                return new LocatedFormula(location, text, Formula.parse(text));
            }
            add(location, "is required: a number or a formula");
        } catch (FormulaException e) {
            add(location, String.valueOf(e.getMessage()));
        }
        return new LocatedFormula(location, "1", new Formula.Literal(1, 1));
    }

    /** The entries that have a value; each of the others is a problem. */
    <T> Map<String, T> entries(String location, @Nullable Map<String, @Nullable T> section, int most) {
        var entries = new LinkedHashMap<String, T>();
        if (section != null && require(section.size() <= most, location, "has at most " + most + " entries")) {
            section.forEach((name, value) -> {
                if (value == null) {
                    add(location + "." + name, "is empty");
                } else {
                    entries.put(name, value);
                }
            });
        }
        return entries;
    }
}
