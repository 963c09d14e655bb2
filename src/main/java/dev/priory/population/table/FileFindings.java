package dev.priory.population.table;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.web.ProblemDocument;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The problems and warnings of one file. Reading goes on after a problem, so that the user sees many at once. */
final class FileFindings {
    /** The first few of the rows or patients that a warning is about. */
    private static final class Places {
        final List<Object> first = new ArrayList<>();
        long count;
    }

    private final Map<Problem, Long> problems = new LinkedHashMap<>();
    private final Map<Warning, Places> warnings = new LinkedHashMap<>();

    /** {@code column} is empty where the problem is the whole row's. */
    void problem(long row, String column, String message) {
        problems.put(new Problem("row " + row + (column.isEmpty() ? "" : ", column " + column), message), row);
        if (problems.size() >= ProblemDocument.MAX_ERRORS) {
            stopIfAnyProblem();
        }
    }

    void warn(WarningCode code, String message) {
        warnings.putIfAbsent(new Warning(code, message), new Places());
    }

    /** One warning for all the places that it is given for. They are listed after the message. */
    void warn(WarningCode code, String message, Object place) {
        Places places = warnings.computeIfAbsent(new Warning(code, message), w -> new Places());
        if (places.count++ < TableReader.FEW) {
            places.first.add(place);
        }
    }

    void skipped(long row, String reason) {
        warn(WarningCode.ROWS_SKIPPED, reason + ", in these rows", row);
    }

    void stopIfAnyProblem() {
        InvalidInputException.throwIfAny(problems.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList());
    }

    List<Warning> warnings() {
        var all = new ArrayList<Warning>();
        warnings.forEach((w, places) -> all.add(
                places.count == 0
                        ? w
                        : w.reworded(w.message() + ": " + TableReader.firstFew(places.first, places.count))));
        return all;
    }
}
