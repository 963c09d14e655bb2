package dev.priory.population.table;

import dev.priory.engine.patient.Censoring;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.UnreadableException;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One row under its header. A cell that is missing reads as null; so does a wrong one, which is also reported. */
record Row(Line line, ImportContext session) {
    private static final Pattern LIMIT = Pattern.compile("(?s)(?:([<\u2264])|[>\u2265])=? *+(.*)");

    /** A measured value, or the limit that it lies beyond. */
    record Reading(double value, @Nullable Censoring censored) {}

    long number() {
        return line.number();
    }

    void problem(String column, String message) {
        session.findings.problem(
                number(), session.header.position(column) < 0 ? "" : session.header.written(column), message);
    }

    void warn(WarningCode code, String message) {
        session.findings.warn(code, message + ", in these rows", number());
    }

    void skip(String reason) {
        session.findings.skipped(number(), reason);
    }

    /** What {@code reader} gives, or null where it refuses the cell. */
    <T> @Nullable T attempt(String column, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (UnreadableException e) {
            problem(column, e.reason());
            return null;
        }
    }

    /** Whether each cell stands under a column's name. If not, the cells may have shifted, and that is reported. */
    boolean fitsHeader() {
        Header header = session.header;
        List<String> cells = line.cells();
        if (cells.size() < header.namedWidth() || cells.size() > header.width()) {
            problem(
                    "",
                    "the row has " + cells.size() + " cells, and the header has " + header.width()
                            + (cells.size() > header.width()
                                    ? "; is a decimal comma or a separator inside a value?"
                                    : ""));
            return false;
        }
        for (int i = 0; i < cells.size(); i++) {
            if (!cells.get(i).isEmpty() && !header.accountsFor(i)) {
                problem(
                        "",
                        "the row has a value in a column without a name: column " + (i + 1)
                                + "; if the cells have not shifted, name it with ?map=column " + (i + 1)
                                + ":NAME, or add ?ignore=column " + (i + 1));
                return false;
            }
        }
        return true;
    }

    String column(Role role) {
        return session.header.key(role);
    }

    String cell(String column) {
        int position = session.header.position(column);
        return position < 0 ? "" : line.cells().get(position);
    }

    @Nullable
    String text(String column) {
        String cell = cell(column);
        return Cells.isMissing(cell) ? null : Cells.unescape(cell);
    }

    /** Text that is stored, and so must be certain in every letter. */
    @Nullable
    String label(String column) {
        String text = text(column);
        if (text != null && session.encodingUnknown && text.chars().anyMatch(c -> c > 127)) {
            problem(
                    column,
                    "the file is not UTF-8, so the letters of '" + text
                            + "' depend on its code page; name the encoding, as in ?encoding=windows-1252, or save it as UTF-8");
        } else if (cell(column).matches("#[A-Z/0]++[!?]?")) {
            problem(column, "'" + text + "' is a spreadsheet's error value");
        }
        return text;
    }

    boolean has(String column) {
        return !Cells.isMissing(cell(column));
    }

    boolean flag(String column) {
        String text = cell(column);
        if (has(column) && !Cells.isYes(text) && !Cells.isNo(text)) {
            problem(column, "write true or false, or leave the cell empty");
        }
        return Cells.isYes(text);
    }

    @Nullable
    Double number(String column) {
        Double value = has(column) ? parse(column, cell(column)) : null;
        return value == null
                ? null
                : session.conversions.getOrDefault(column, Conversion.NONE).apply(value);
    }

    @Nullable
    Integer whole(String column) {
        Double value = number(column);
        if (value != null && !(value == Math.rint(value) && Math.abs(value) < 1e9)) {
            problem(column, "this must be a whole number of at most 9 digits");
            return null;
        }
        return value == null ? null : value.intValue();
    }

    /** A number, or a limit written as {@code <0.5} or {@code >2000}. */
    @Nullable
    Reading reading(String column) {
        if (!has(column)) {
            return null;
        }
        Matcher limit = LIMIT.matcher(cell(column));
        Censoring side = !limit.matches() ? null : limit.group(1) != null ? Censoring.BELOW : Censoring.ABOVE;
        Double value = parse(column, side == null ? cell(column) : limit.group(2));
        return value == null ? null : new Reading(value, side);
    }

    /** The unit of a column's value: the header's, or the row's. */
    @Nullable
    String unit(String column, @Nullable String ofRow) {
        String ofHeader = session.header.unit(column);
        if (ofHeader != null && ofRow != null && !ofHeader.equals(ofRow)) {
            problem(column(Role.UNIT), "the header says " + ofHeader + "; give the unit in one place");
        }
        return ofHeader == null ? session.shared(ofRow) : ofHeader;
    }

    void forbid(String reason, String... columns) {
        for (String column : columns) {
            if (has(column)) {
                problem(column, reason);
            }
        }
    }

    private @Nullable Double parse(String column, String text) {
        Double value = attempt(column, () -> session.numbers.parse(text, this, column));
        if (value != null && (value == -999 || value == -99) && !column.equals("out") && !column.equals("time")) {
            warn(
                    WarningCode.SUSPECT_VALUES,
                    "-99 or -999 was read as a number, not as missing; ?map=" + session.header.written(column) + "="
                            + text + ": would empty such cells");
        }
        return value;
    }
}
