package dev.priory.engine.model;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.FormulaException;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the mistakes in one document, so that a user sees them all at once. */
final class Findings {
    private static final int MOST = 100;

    private final Set<Problem> problems = new LinkedHashSet<>();

    void add(String location, String message) {
        if (problems.size() < MOST) {
            problems.add(new Problem(location, message));
        }
    }

    /** Adds the problem unless {@code holds}, and returns {@code holds}. */
    boolean require(boolean holds, String location, String message) {
        if (!holds) {
            add(location, message);
        }
        return holds;
    }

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

    boolean isEmpty() {
        return problems.isEmpty();
    }

    List<Problem> problems() {
        return List.copyOf(problems);
    }

    void throwIfAny() {
        InvalidInputException.throwIfAny(problems());
    }
}
