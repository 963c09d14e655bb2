package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import dev.priory.population.table.ColumnRules.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a line ready for its layout: applies the rules for cells, drops its row name, and joins its date to its time. */
final class LineEditor {
    private static final Pattern ROW_NAME = Pattern.compile("\\d{1,8}");
    /** What R makes of a row's number when it takes the row twice, or binds tables. */
    private static final Pattern DERIVED_ROW_NAME = Pattern.compile("\\d{1,8}\\.\\d{1,8}");

    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{1,2}:\\d\\d.*");

    private final ImportContext session;
    private final Header header;
    private final List<Rule> rules;
    private final Set<Rule> unused;
    private final boolean firstIsUnnamed;
    private final BitSet rowNames = new BitSet();
    private final Set<String> derivedRowNames = new HashSet<>();

    LineEditor(ImportContext session) {
        this.session = session;
        header = session.header;
        rules = header.rules.all.stream().filter(rule -> !rule.isForColumn()).toList();
        unused = new LinkedHashSet<>(rules);
        firstIsUnnamed = !header.accountsFor(0);
    }

    /** Null where the row is left out, or has a problem. */
    @Nullable
    Row edit(Line line) {
        if (rules.isEmpty() && !firstIsUnnamed && !header.has(Role.DATE)) {
            var row = new Row(line, session);
            return row.fitsHeader() ? row : null;
        }
        var cells = new ArrayList<>(line.cells());
        var row = new Row(new Line(line.number(), cells), session);
        if (firstIsUnnamed && isNewRowName(cells.get(0))) {
            cells.set(0, "");
        }
        if (!row.fitsHeader()) {
            return null;
        }
        for (Rule rule : rules) {
            if (rule.position() < cells.size()
                    && line.cells().get(rule.position()).equals(rule.cell())) {
                unused.remove(rule);
                if (rule.target() == null) {
                    row.skip("?ignore=" + rule.text() + " leaves a row out");
                    return null;
                }
                cells.set(rule.position(), rule.target());
            }
        }
        return !header.has(Role.DATE) || joinDate(row, cells) ? row : null;
    }

    /** R and pandas number their rows. Ids that have slipped under an empty name would repeat. */
    private boolean isNewRowName(String cell) {
        if (DERIVED_ROW_NAME.matcher(cell).matches()) {
            return derivedRowNames.add(cell);
        }
        if (!ROW_NAME.matcher(cell).matches() || rowNames.get(Integer.parseInt(cell))) {
            return false;
        }
        rowNames.set(Integer.parseInt(cell));
        return true;
    }

    private boolean joinDate(Row row, List<String> cells) {
        String column = header.key(Role.DATE);
        String name = header.written(column);
        if (row.has("time") && !TIME_OF_DAY.matcher(row.cell("time")).matches()) {
            row.problem(
                    "time",
                    "beside " + name
                            + " this must be a time of day, such as 08:00; if the times stand by themselves, add ?ignore="
                            + name);
            return false;
        }
        if (!row.has(column)) {
            row.forbid("this time of day needs its date in the column " + name, "time");
            return !row.has("time");
        }
        // A workbook may show a date with midnight as its time.
        String date = row.cell(column).replaceFirst("[T ]00:00(:00)?$", "");
        if (Numbers.DECIMAL.matcher(date).matches()) {
            row.problem(column, "'" + date + "' is not a date; write it like 2026-03-02");
            return false;
        }
        cells.set(header.position("time"), row.has("time") ? date + " " + row.cell("time") : date);
        return true;
    }

    /** A rule that was sent and met no cell is probably misspelled. */
    void finish() {
        if (session.options.mapping() != null) {
            unused.forEach(rule -> session.findings.warn(
                    WarningCode.RULES_UNUSED,
                    "no cell has exactly the text that these rules name",
                    rule.parameter() + "=" + rule.text()));
        }
    }
}
