package dev.priory.population.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How text is written in cells. */
final class Cells {
    private static final Set<String> MISSING = Set.of("", ".", "NA");
    private static final Set<String> YES = Set.of("1", "1.0", "true", "t", "yes", "y", "x");
    private static final Set<String> NO = Set.of("0", "0.0", "false", "f", "no", "n", "none");
    private static final Pattern SUMMARY =
            Pattern.compile("(?i:(grand |sub)?totals?|sum|mean|average|median|sd|stdev|sem):?");
    private static final Pattern RESHAPED = Pattern.compile("\\d++[.,]0++|\\d(?:[.,]\\d++)?[eE][-+]\\d{1,3}");
    /** Text that a spreadsheet would run as a formula, or that an import would not take as it is, after any apostrophes. */
    private static final Pattern RISKY =
            Pattern.compile("(?s)'*+([=+\\-@#\uFF1D\uFF0B\uFF0D\uFF20].*|\\.|NA|" + SUMMARY + "|" + RESHAPED + ")");
    /** Where a spreadsheet that splits at semicolons would begin a cell with a formula. */
    private static final Pattern INNER_FORMULA = Pattern.compile(";(?=['\" ]*+[=+\\-@])");

    private static final Pattern INNER_ESCAPE = Pattern.compile(";'(?=['\" ]*+[=+\\-@])");

    /** The days from 1900 to the years 1995 to 2050. */
    private static final Pattern SERIAL_DATE = Pattern.compile("(3[5-9]|4\\d|5[0-4])\\d{3}([.,]\\d*+)?");

    private Cells() {}

    static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isPadding(cell.charAt(from))) {
            from++;
        }
        while (from < to && isPadding(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean isPadding(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
    }

    static boolean isMissing(String cell) {
        return MISSING.contains(cell);
    }

    /** Whether some program writes this for no value. It could be a failed computation's too, so the user must say. */
    static boolean mayBeMissing(String cell) {
        return cell.matches("(?i)nan|#?n/a|na|null|none|missing|-|\\?");
    }

    static boolean isYes(String cell) {
        return YES.contains(cell.toLowerCase(Locale.ROOT));
    }

    static boolean isNo(String cell) {
        return NO.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether this is the label of a row of totals, as spreadsheets have under the data. */
    static boolean isSummary(String cell) {
        return SUMMARY.matcher(cell).matches();
    }

    /** Whether this is what programs make of an id that they take for a number: 12.0, or 1.2E+11. */
    static boolean isReshapedNumber(String cell) {
        return RESHAPED.matcher(cell).matches();
    }

    static boolean isSerialDate(String cell) {
        return SERIAL_DATE.matcher(cell).matches();
    }

    static String formatTime(double time) {
        String text = format(time);
        return isSerialDate(text) ? text + "E0" : text;
    }

    static String format(@Nullable Number value) {
        String text = value == null ? "" : value.toString();
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }

    /** Puts an apostrophe before risky text, which is how spreadsheets mark text. */
    static String escape(@Nullable String text) {
        if (text == null) {
            return "";
        }
        return (RISKY.matcher(text).matches() ? "'" : "")
                + INNER_FORMULA.matcher(text).replaceAll(";'");
    }

    static String unescape(String cell) {
        if (cell.indexOf('\'') < 0) {
            return cell;
        }
        return INNER_ESCAPE
                .matcher(cell.startsWith("'") && RISKY.matcher(cell).matches() ? cell.substring(1) : cell)
                .replaceAll(";");
    }
}
