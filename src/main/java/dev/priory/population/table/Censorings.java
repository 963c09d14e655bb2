package dev.priory.population.table;

import dev.priory.engine.model.spec.ObservableSpec;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.table.Row.Reading;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.Units;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the ways in which a table says that a value lies beyond an assay's limit: a sign or a word in its cell, a code, a
 * flag, or a column of limits.
 */
final class Censorings {
    private static final Pattern BELOW = Pattern.compile(
            "(?i)blq|bql|bl?loq|bld|bdl|undetectable|not detect(?:ed|able)|(?:below|[<\u2264]=?)(?: *+(?:l?lo[qd]|limit))?");
    private static final Pattern ABOVE = Pattern.compile("(?i)alq|aql|aloq|above|[>\u2265]=?(?: *+u?loq)?");

    /** A column LLOQ that holds only ones, and not in every row, may as well be a flag. */
    private @Nullable Row firstLimitOfOne;

    private boolean sawOtherLimit;
    private boolean sawNoLimit;

    /** The side that a text such as BLQ names. */
    static @Nullable Censoring sideNamedBy(String cell) {
        if (cell.isEmpty() || Character.isDigit(cell.charAt(0))) {
            return null;
        }
        return BELOW.matcher(cell).matches()
                ? Censoring.BELOW
                : ABOVE.matcher(cell).matches() ? Censoring.ABOVE : null;
    }

    /** The number in a cell that may hold a word such as BLQ in its place. */
    static @Nullable Reading written(Row row, String column) {
        return sideNamedBy(row.cell(column)) == null ? row.reading(column) : null;
    }

    /** Whether the row calls its measurement censored, whether or not it has a value. */
    static boolean marks(Row row, String column) {
        return !sidesStated(row, column).isEmpty();
    }

    private static Set<Censoring> sidesStated(Row row, String column) {
        Set<Censoring> sides = EnumSet.noneOf(Censoring.class);
        for (Censoring side : new Censoring[] {sideNamedBy(row.cell(column)), coded(row)}) {
            if (side != null) {
                sides.add(side);
            }
        }
        if (flagged(row, Role.BELOW, Censoring.BELOW) || isYes(row.cell(row.column(Role.LOWER_LIMIT)))) {
            sides.add(Censoring.BELOW);
        }
        if (flagged(row, Role.ABOVE, Censoring.ABOVE)) {
            sides.add(Censoring.ABOVE);
        }
        return sides;
    }

    private static boolean isYes(String cell) {
        return Cells.isYes(cell) && !Numbers.DECIMAL.matcher(cell).matches();
    }

    private static @Nullable Censoring coded(Row row) {
        String column = row.column(Role.CENSORED);
        String cell = row.cell(column).toLowerCase(Locale.ROOT);
        if (!row.has(column) || Cells.isNo(cell) || cell.equals("=")) {
            return null;
        }
        Censoring named = sideNamedBy(cell);
        // In the long layout 1 could be read as "censored", on either side.
        boolean coded = row.session().header.kind != Header.Kind.LONG
                || row.session().header.isRenamed(column);
        if (named == null
                && coded
                && Numbers.DECIMAL.matcher(cell.replace('\u2212', '-')).matches()) {
            int code = Objects.requireNonNullElse(row.whole(column), 0);
            if (Math.abs(code) <= 1) {
                return code == 0 ? null : code == 1 ? Censoring.BELOW : Censoring.ABOVE;
            }
        }
        if (named == null) {
            row.problem(
                    column,
                    coded ? "write 1 (below), -1 (above) or 0" : "write BELOW or ABOVE, or leave the cell empty");
        }
        return named;
    }

    private static boolean flagged(Row row, Role flag, Censoring side) {
        String column = row.column(flag);
        String cell = row.cell(column);
        boolean set = Cells.isYes(cell) || sideNamedBy(cell) == side;
        if (row.has(column) && !set && !Cells.isNo(cell)) {
            String name = row.session().header.written(column);
            row.problem(
                    column,
                    "write 1 or 0 in this flag; if the column holds the limit itself, add ?map=" + name + ":"
                            + (side == Censoring.BELOW ? "LLOQ" : "ULOQ"));
        }
        return set;
    }

    /** The measurement of a row, or null after a problem. {@code written} is the number in its cell. */
    @Nullable
    Reading of(Row row, String column, @Nullable Reading written, String observable, @Nullable String unit) {
        Set<Censoring> sides = sidesStated(row, column);
        boolean signed = written != null && written.censored() != null;
        if (written != null && written.censored() != null) {
            sides.add(written.censored());
        }
        Censoring side = sides.isEmpty() ? null : sides.iterator().next();
        String code = row.column(Role.CENSORED);
        String flag = row.column(side == Censoring.ABOVE ? Role.ABOVE : Role.BELOW);
        if (sides.size() > 1 || (side != null && (Cells.isNo(row.cell(code)) || Cells.isNo(row.cell(flag))))) {
            row.problem(
                    row.has(code) ? code : flag,
                    "the row's flags and any < or > in its value must agree on whether it lies below or above a limit");
            return null;
        }
        Double lower = limit(row, Role.LOWER_LIMIT, observable, unit);
        Double upper = limit(row, Role.UPPER_LIMIT, observable, unit);
        noteLowerLimit(row, lower);
        checkOtherBound(row, side, written);
        if (side == null) {
            boolean vouchedFor = row.has(code) || row.has(flag);
            return written == null || vouchedFor || lower == null || written.value() >= lower
                    ? written
                    : unflagged(row, lower);
        }
        Double limit = side == Censoring.BELOW ? lower : upper;
        // A sign or a code says that the value is the limit. Beside a flag it may be a stand-in, such as half the
        // limit.
        boolean isLimit = signed || coded(row) != null;
        if (written != null && isLimit && (limit == null || written.value() != 0)) {
            return new Reading(written.value(), side);
        }
        if (limit == null && (written == null || written.value() == 0)) {
            String cell = row.cell(column);
            row.problem(
                    column,
                    "a censored measurement needs its limit as the value, or in a column "
                            + (side == Censoring.BELOW ? "LLOQ" : "ULOQ")
                            + (sideNamedBy(cell) == null
                                    ? ""
                                    : "; or name it, as in ?map="
                                            + row.session().header.written(column) + "=" + cell
                                            + (side == Censoring.BELOW ? ":<0.5" : ":>500")));
            return null;
        }
        return new Reading(limit == null ? Objects.requireNonNull(written).value() : limit, side);
    }

    /** Where several things are measured, one limit may have been filled in for all of them. */
    private static @Nullable Reading unflagged(Row row, double limit) {
        String column = row.column(Role.LOWER_LIMIT);
        Header header = row.session().header;
        if (Names.of(row.session().model().observables()).size() > 1 && !header.isMapped(Role.LOWER_LIMIT)) {
            row.problem(
                    column,
                    "the value lies below this limit, and no flag says so; add ?map=" + header.written(column)
                            + ":LLOQ to read such values as censored, or ?ignore=" + header.written(column)
                            + " to read them as they are");
            return null;
        }
        row.warn(
                WarningCode.BELOW_LIMIT,
                "a value below " + header.written(column) + " was read as censored at that limit");
        return new Reading(limit, Censoring.BELOW);
    }

    /** In the unit of the row's value. */
    private static @Nullable Double limit(Row row, Role role, String observable, @Nullable String unit) {
        String column = row.column(role);
        String cell = row.cell(column);
        Double limit = !row.has(column) || Cells.isNo(cell) || isYes(cell) ? null : row.number(column);
        String own = row.session().header.unit(column);
        if (limit == null || own == null) {
            return limit;
        }
        ObservableSpec spec =
                Objects.requireNonNull(row.session().model().observables()).get(observable);
        Conversion conversion = spec == null
                ? null
                : row.attempt(column, () -> Units.conversion(own, unit == null ? spec.unit() : unit, spec.molarMass()));
        return conversion == null ? null : conversion.apply(limit);
    }

    private void noteLowerLimit(Row row, @Nullable Double limit) {
        if (limit == null) {
            sawNoLimit = true;
        } else if (limit != 1) {
            sawOtherLimit = true;
        } else if (firstLimitOfOne == null) {
            firstLimitOfOne = row;
        }
    }

    /** Monolix's LIMIT closes the interval in which a censored value lies. Below a limit, a bound of 0 adds next to nothing. */
    private static void checkOtherBound(Row row, @Nullable Censoring side, @Nullable Reading written) {
        String column = row.column(Role.OTHER_BOUND);
        Double bound = row.number(column);
        boolean matters = bound != null
                && (side == null ? written != null && written.value() < bound : side == Censoring.ABOVE || bound > 0);
        if (matters) {
            String name = row.session().header.written(column);
            row.problem(
                    column,
                    "a value between two limits is not supported; add ?map=" + name
                            + ":LLOQ if this is the assay's lower limit, or ?ignore=" + name
                            + " to read one side only");
        }
    }

    void settle(Header header) {
        boolean flagsGiven = header.has(Role.BELOW) || header.has(Role.CENSORED);
        if (firstLimitOfOne != null
                && sawNoLimit
                && !sawOtherLimit
                && !flagsGiven
                && !header.isMapped(Role.LOWER_LIMIT)) {
            String name = header.written(header.key(Role.LOWER_LIMIT));
            firstLimitOfOne.problem(
                    header.key(Role.LOWER_LIMIT),
                    "this column could be a flag or a limit of 1; add ?map=" + name + ":BLQ or ?map=" + name + ":LLOQ");
        }
    }
}
