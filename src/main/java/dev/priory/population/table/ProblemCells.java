package dev.priory.population.table;

import dev.priory.engine.report.Problem;
import dev.priory.population.records.Patient;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reports what the model finds wrong with one patient at the cells that it came from.
 *
 * @param records the patient's lists, under their names in a problem's location
 */
record ProblemCells(
        ImportContext session,
        long firstRow,
        Map<String, Sightings> sightings,
        Map<String, List<? extends Entry<?>>> records) {
    private static final Pattern RECORD =
            Pattern.compile("(measurements|doses|covariateChanges|resets)\\[(\\d+)]\\.?(\\w*)");

    void report(String id, Problem problem, Layout layout) {
        if (reportsMissingColumn(problem)) {
            return;
        }
        Matcher at = RECORD.matcher(problem.location());
        Sightings seen = sightings.get(problem.location().replaceFirst("^covariates\\.", ""));
        if (seen != null && problem.location().startsWith("covariates.")) {
            String column = session.header.written(Header.key(problem.location().replaceFirst("^covariates\\.", "")));
            session.findings.problem(
                    seen.earliestRow(),
                    column,
                    "patient " + id + ": " + problem.message() + unitRemedy(column, problem));
            return;
        }
        if (!at.matches()) {
            session.findings.problem(
                    firstRow, "", "patient " + id + ", " + problem.location() + ": " + problem.message());
            return;
        }
        List<? extends Entry<?>> entries = Objects.requireNonNull(records.get(at.group(1)));
        Entry<?> entry = entries.get(Integer.parseInt(at.group(2)));
        Header header = session.header;
        String field = at.group(3);
        String message = "patient " + id + ": " + problem.message();
        if (field.equals("unit") && header.unit(entry.column()) != null) {
            session.headerProblem(entry.column(), problem.message());
            return;
        }
        String column = field.equals("value") || field.equals("amount") || !header.has(layout.columnOf(field))
                ? entry.column()
                : layout.columnOf(field);
        String unknown = entry.record() instanceof Patient.Measured m && field.equals("observable")
                ? m.observable()
                : entry.record() instanceof Patient.Given dose && field.equals("input") ? dose.input() : null;
        String rule = header.written(column) + "=" + unknown;
        session.findings.problem(
                entry.row(),
                header.written(column),
                unknown == null
                        ? message
                        : message + " (?map=" + rule + ":NAME names it, and ?ignore=" + rule + " leaves its rows out)");
    }

    private static String unitRemedy(String column, Problem problem) {
        return problem.message().contains("probably in")
                ? " (?map=" + column + ":" + problem.location().replaceFirst("^covariates\\.", "")
                        + " (UNIT) reads the column in that unit)"
                : "";
    }

    /** Whether the problem is that the whole file lacks a covariate, which is then reported once. */
    private boolean reportsMissingColumn(Problem problem) {
        String name = problem.location().replaceFirst("^covariates\\.", "");
        Header header = session.header;
        boolean missing = Names.of(session.model().covariates()).contains(name)
                && problem.location().startsWith("covariates.")
                && !header.has(Header.key(name))
                && !header.has("covariate");
        if (missing) {
            session.findings.problem(
                    header.row(),
                    "",
                    "the column " + name + " is missing, and the model has no default for it; "
                            + session.suggestions
                                    .ofCovariate(name)
                                    .map(Suggestions.Suggestion::advice)
                                    .orElse("add it, or name it with ?map=COLUMN:" + name));
        }
        return missing;
    }
}
