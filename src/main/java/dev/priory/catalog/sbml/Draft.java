package dev.priory.catalog.sbml;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import dev.priory.engine.expression.Vocabulary;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ParameterSpec;
import dev.priory.engine.report.InvalidInputException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The names, parameters and definitions of the model being written. The language names no infinite or undefined
 * constant, so such a formula is handed back, to stand in the formulas that use it.
 */
final class Draft {
    private static final int LONGEST_NAME = 100;

    final Map<String, @Nullable ParameterSpec> parameters = new LinkedHashMap<>();
    final Map<String, @Nullable String> definitions = new LinkedHashMap<>();

    private final Set<String> taken = new HashSet<>(Model.RESERVED);
    private final Graph graph = new Graph();
    private final Map<String, Term> terms = new HashMap<>();
    private int parts;

    /** No name that is made up will be one of the file's {@code ids}. */
    Draft(Collection<String> ids) {
        taken.addAll(ids);
        taken.add("pi");
        Map.of("pi", Math.PI, "true", 1.0, "false", 0.0)
                .forEach((name, value) -> terms.put(name, graph.constant(value)));
    }

    static boolean fits(String name) {
        return name.length() <= LONGEST_NAME;
    }

    /** The id itself, where formulas can use it. */
    String nameOf(String id) {
        return fits(id) && !Model.RESERVED.contains(id) && !id.equals("pi") ? id : newName(id);
    }

    String newName(String wanted) {
        String name = wanted;
        for (int i = 2; !fits(name) || !taken.add(name); i++) {
            name = StringUtils.left(wanted, LONGEST_NAME - 7) + "_" + i;
        }
        return name;
    }

    Expression parameter(String name, double value, @Nullable String description) {
        if (!Double.isFinite(value)) {
            return Expression.number(value);
        }
        parameters.put(name, new ParameterSpec(null, value, null, description));
        return named(name, graph.constant(value));
    }

    Expression define(String name, Expression formula) {
        Formula parsed = Formula.parse(formula.text());
        Term term = lower(parsed);
        if (term.isConstant() && !Double.isFinite(term.value())) {
            if (formula.isLarge()) {
                throw new InvalidInputException("", "the model is too large: a long formula is infinite or undefined");
            }
            // With other values of the parameters that it names, it may be finite.
            return parsed.names().isEmpty() ? Expression.number(term.value()) : formula;
        }
        definitions.put(name, formula.text());
        return named(name, term);
    }

    /** The formula, or a name for it where it nears the limits of the language. */
    Expression bounded(Expression formula) {
        return formula.isLarge() ? define(newName("part" + ++parts), formula) : formula;
    }

    /** The formula's value with the file's numbers, or NaN if it depends on the time or a state. */
    double fixedValue(Expression formula) {
        Term term = lower(Formula.parse(formula.text()));
        return term.isConstant() ? term.value() : Double.NaN;
    }

    /** The first of these states that the formula depends on. */
    Optional<String> firstRead(Expression formula, List<String> states) {
        Set<Term> read = new HashSet<>(Term.reachable(List.of(lower(Formula.parse(formula.text())))));
        return states.stream().filter(state -> read.contains(terms.get(state))).findFirst();
    }

    private Term lower(Formula formula) {
        Vocabulary known = use -> terms.computeIfAbsent(use.name(), stateOrTime -> graph.variable());
        return known.lower(graph, formula);
    }

    private Expression named(String name, Term term) {
        if (Math.max(parameters.size(), definitions.size()) > Model.MOST_DEFINITIONS) {
            throw new InvalidInputException(
                    "",
                    "the model is too large: it needs more than " + Model.MOST_DEFINITIONS
                            + " parameters or definitions");
        }
        terms.put(name, term);
        return Expression.name(name);
    }
}
