package dev.priory.population.table;

import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How values are written in cells. */
final class Cells {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final Set<String> MISSING = Set.of("", ".", "NA");

    private static final Pattern SUMMARY = Pattern.compile("(?i:(grand )?totals?|sum|mean|average|median|sd|stdev)");

    /** Text that a spreadsheet would run as a formula, or that would read as missing or a summary, after any apostrophes. */
    private static final Pattern RISKY = Pattern.compile("(?s)'*+([=+\\-@].*|\\.|NA|" + SUMMARY + ")");

    private Cells() {}

    static boolean isMissing(String cell) {
        return MISSING.contains(cell);
    }

    /** Whether this is the label of a row of totals, as spreadsheets have under the data. */
    static boolean isSummary(String cell) {
        return SUMMARY.matcher(cell).matches();
    }

    /** Nothing for a cell that is not a finite decimal number. */
    static OptionalDouble number(String cell) {
        double value = DECIMAL.matcher(cell).matches() ? Double.parseDouble(cell) : Double.NaN;
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    static String format(@Nullable Number value) {
        String text = value == null ? "" : value.toString();
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }

    /** Puts an apostrophe before risky text, which is how spreadsheets mark text. */
    static String escape(@Nullable String text) {
        return text == null ? "" : RISKY.matcher(text).matches() ? "'" + text : text;
    }

    static String unescape(String cell) {
        return cell.startsWith("'") && RISKY.matcher(cell).matches() ? cell.substring(1) : cell;
    }
}
