package dev.priory.engine.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes assignments as the body of a Java class. The text is made of fixed fragments, slot numbers and numeric literals.
 *
 * <p>HotSpot does not compile a method above 8,000 bytes, so the work is cut into short methods. A value that a later
 * method needs travels through a slot of its own.
 */
final class JavaSource {
    private static final int STATEMENTS_PER_METHOD = 200;
    private static final int CALLS_PER_METHOD = 500;

    /** Computes {@code value}, or stores it where a target is given. */
    private record Statement(Term value, @Nullable Term target) {
        List<Term> reads() {
            return target == null ? value.arguments() : List.of(value);
        }
    }

    private final List<Statement> statements = new ArrayList<>();
    private final Map<Term, Integer> homeMethod = new HashMap<>();
    private final Map<Term, Term> spilled = new HashMap<>();

    JavaSource(Graph graph, Map<Term, Term> assignments) {
        var targets = new HashMap<Term, List<Term>>();
        assignments.forEach((target, value) ->
                targets.computeIfAbsent(value, v -> new ArrayList<>()).add(target));
        for (Term term : Term.reachable(assignments.values())) {
            if (!term.arguments().isEmpty()) {
                homeMethod.put(term, statements.size() / STATEMENTS_PER_METHOD);
                statements.add(new Statement(term, null));
            }
            targets.getOrDefault(term, List.of()).forEach(target -> statements.add(new Statement(term, target)));
        }
        for (int i = 0; i < statements.size(); i++) {
            int method = i / STATEMENTS_PER_METHOD;
            for (Term read : statements.get(i).reads()) {
                if (homeMethod.getOrDefault(read, method) != method) {
                    spilled.computeIfAbsent(read, term -> graph.variable());
                }
            }
        }
    }

    Routine compile() {
        return SourceCompiler.load(Routine.class, List.of(text())).get(0);
    }

    String text() {
        var out = new StringBuilder();
        statements.stream()
                .filter(statement -> statement.target() == null)
                .forEach(statement -> out.append(TabledPower.field(statement.value())));
        var calls = new ArrayList<String>();
        for (int start = 0; start < statements.size(); start += STATEMENTS_PER_METHOD) {
            int method = start / STATEMENTS_PER_METHOD;
            out.append("private static void part").append(method).append("(double[] m) {\n");
            statements
                    .subList(start, Math.min(statements.size(), start + STATEMENTS_PER_METHOD))
                    .forEach(statement -> write(out, statement, method));
            out.append("}\n");
            calls.add("part" + method + "(m);\n");
        }
        var run = new StringBuilder("public void run(double[] m) {\n");
        for (int start = 0; start < calls.size(); start += CALLS_PER_METHOD) {
            out.append("private static void group").append(start).append("(double[] m) {\n");
            calls.subList(start, Math.min(calls.size(), start + CALLS_PER_METHOD))
                    .forEach(out::append);
            out.append("}\n");
            run.append("group").append(start).append("(m);\n");
        }
        return out.append(run).append("}\n").toString();
    }

    private void write(StringBuilder out, Statement statement, int method) {
        Term value = statement.value();
        Term target = statement.target();
        if (target == null) {
            String code = template(value);
            for (int i = 0; i < value.arguments().size(); i++) {
                code = code.replace("$" + i, read(value.argument(i), method));
            }
            out.append("double v").append(value.id()).append(" = ").append(code).append(";\n");
            target = spilled.get(value);
        }
        if (target != null) {
            out.append(read(target, method))
                    .append(" = ")
                    .append(read(value, method))
                    .append(";\n");
        }
    }

    private String read(Term term, int method) {
        if (term.isConstant()) {
            return literal(term.value());
        }
        if (term.op() == Op.VARIABLE) {
            return "m[" + term.slot() + "]";
        }
        return homeMethod.getOrDefault(term, -1) == method
                ? "v" + term.id()
                : read(Objects.requireNonNull(spilled.get(term)), method);
    }

    /** The term's expression, with its arguments still to be filled in. */
    static String template(Term term) {
        return term.op().java().replace("$id", Integer.toString(term.id()));
    }

    static String literal(double value) {
        boolean plain = value == 0 || (Math.abs(value) >= Double.MIN_NORMAL && Math.abs(value) < Double.MAX_VALUE);
        return plain
                ? "(" + value + ")"
                : "Double.longBitsToDouble(0x" + Long.toHexString(Double.doubleToLongBits(value)) + "L)";
    }
}
