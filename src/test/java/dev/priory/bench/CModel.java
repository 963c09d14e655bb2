package dev.priory.bench;

import dev.priory.engine.expression.Derivatives;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.Equations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes equations as C, with what helps our own code too: shared subexpressions, and fixed terms computed once. */
final class CModel {
    private final Map<Term, String> names = new HashMap<>();
    private final StringBuilder text = new StringBuilder();

    private CModel() {}

    /** The header that bench/ode/cvode.c includes. */
    static String header(Equations equations, int parameters, int sets, int days) {
        var c = new CModel();
        Graph g = equations.graph();
        List<Term> y =
                equations.states().stream().map(Equations.State::variable).toList();
        List<Term> rates = g.withInverses(
                equations.states().stream().map(Equations.State::rate).toList(), y);
        var entries = new ArrayList<Term>();
        var rows = new ArrayList<Integer>();
        var diagonal = new ArrayList<Integer>();
        var columnStarts = new ArrayList<>(List.of(0));
        for (int column = 0; column < y.size(); column++) {
            List<Term> derivatives = Derivatives.of(g, rates, y.get(column));
            for (int row = 0; row < y.size(); row++) {
                if (row == column) {
                    diagonal.add(entries.size());
                }
                if (row == column || !derivatives.get(row).is(0)) {
                    entries.add(derivatives.get(row));
                    rows.add(row);
                }
            }
            columnStarts.add(entries.size());
        }
        List<Term> fixed = Graph.invariantParts(
                        Stream.concat(rates.stream(), entries.stream()).toList(), y)
                .stream()
                .filter(term -> term.op() != Op.VARIABLE)
                .toList();
        c.text.append(
                "enum { STATES = %d, PARAMETERS = %d, FIXED = %d, ENTRIES = %d, OUTPUTS = %d, SETS = %d, DAYS = %d };\n"
                        .formatted(
                                y.size(),
                                parameters,
                                fixed.size(),
                                entries.size(),
                                equations.outputs().size(),
                                sets,
                                days));
        c.table("column_starts", columnStarts);
        c.table("rows", rows);
        c.table("diagonal", diagonal);
        c.name("p", equations.constants().subList(0, parameters));
        c.name("y", y);
        c.function("prepare", fixed);
        c.name("fixed", fixed);
        c.function(
                "initial",
                equations.states().stream().map(Equations.State::initial).toList());
        c.function("rates", rates);
        c.function("jacobian", entries);
        c.function("observe", equations.outputs());
        return c.text.toString();
    }

    private void table(String name, List<Integer> values) {
        text.append(values.stream()
                .map(String::valueOf)
                .collect(Collectors.joining(", ", "static const sunindextype " + name + "[] = {", "};\n")));
    }

    private void name(String array, List<Term> terms) {
        for (int i = 0; i < terms.size(); i++) {
            names.put(terms.get(i), array + "[" + i + "]");
        }
    }

    private void function(String name, List<Term> results) {
        text.append("static void " + name
                + "(const double *p, const double *fixed, const double *y, double *restrict out) {\n");
        var known = new HashMap<>(names);
        for (Term term : Term.reachable(results)) {
            if (!known.containsKey(term)) {
                String code = term.isConstant()
                        ? Double.toHexString(term.value())
                        : pattern(term.op())
                                .formatted(term.arguments().stream()
                                        .map(known::get)
                                        .toArray());
                known.put(term, "v" + known.size());
                text.append("    const double " + known.get(term) + " = " + code + ";\n");
            }
        }
        for (int i = 0; i < results.size(); i++) {
            text.append("    out[" + i + "] = " + known.get(results.get(i)) + ";\n");
        }
        text.append("}\n");
    }

    private static String pattern(Op op) {
        return switch (op) {
            case ADD -> "%s + %s";
            case SUBTRACT -> "%s - %s";
            case MULTIPLY -> "%s * %s";
            case DIVIDE -> "%s / %s";
            case NEGATE -> "-%s";
            case POWER -> "pow(%s, %s)";
            case FINITE -> "isfinite(%1$s) ? %1$s : 0";
            default -> throw new IllegalArgumentException("no C is written for " + op);
        };
    }
}
