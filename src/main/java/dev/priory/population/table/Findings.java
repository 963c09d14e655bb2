package dev.priory.population.table;

import dev.priory.engine.model.InvalidInputException;
import dev.priory.engine.model.Problem;
import dev.priory.platform.web.ProblemDocument;
import dev.priory.platform.web.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The problems and warnings of one file. Reading goes on after a problem, so that the user sees many at once. */
final class Findings {
    private final Set<Problem> problems = new LinkedHashSet<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final Map<Warning, List<Long>> rowWarnings = new LinkedHashMap<>();

    /** {@code column} is empty where the problem is the whole row's. */
    void problem(long row, String column, String message) {
        problems.add(new Problem("row " + row + (column.isEmpty() ? "" : ", column " + column), message));
        if (problems.size() >= ProblemDocument.MAX_ERRORS) {
            stopIfAnyProblem();
        }
    }

    void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    /** One warning for all the rows that were left out for this reason. */
    void skipped(long row, String reason) {
        rowWarnings
                .computeIfAbsent(new Warning("ROWS_SKIPPED", reason), w -> new ArrayList<>())
                .add(row);
    }

    void stopIfAnyProblem() {
        InvalidInputException.throwIfAny(List.copyOf(problems));
    }

    List<Warning> warnings() {
        var all = new ArrayList<>(warnings);
        rowWarnings.forEach((w, rows) ->
                all.add(new Warning(w.code(), w.message() + ", in these rows: " + TableReader.firstFew(rows))));
        return all;
    }
}
