package dev.priory.population.table;

import dev.priory.population.units.UnreadableException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file. A point or a comma is taken for the decimal mark, and {@link #settle} then refuses the
 * file unless its numbers show that this was right.
 */
final class Numbers {
    static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++([.,]\\d*+)?|[.,]\\d++)([eE][-+]?\\d++)?");
    private static final Pattern MAY_BE_GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    /** The use of one mark. */
    private static final class Mark {
        @Nullable
        Row firstRow;

        String firstColumn = "";
        boolean proven;
    }

    private final ImportOptions.@Nullable Decimal stated;
    private final Mark point = new Mark();
    private final Mark comma = new Mark();

    Numbers(ImportOptions.@Nullable Decimal stated, boolean pointMayGroup) {
        this.stated = stated;
        point.proven = !pointMayGroup;
    }

    double parse(String cell, Row row, String column) {
        String text = cell.replace('\u2212', '-');
        double value = DECIMAL.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new UnreadableException("'" + cell
                    + "' is not a number; write it like 1234.5, or leave the cell empty"
                    + (Cells.mayBeMissing(cell)
                            ? " (?map=" + row.session().header.written(column) + "=" + cell + ": empties such cells)"
                            : ""));
        }
        boolean hasComma = text.indexOf(',') >= 0;
        if (hasComma || text.indexOf('.') >= 0) {
            if (stated != null && hasComma != (stated == ImportOptions.Decimal.COMMA)) {
                throw new UnreadableException("'" + cell + "' does not fit ?decimal=" + stated
                        + "; write numbers without a mark between the thousands");
            }
            Mark mark = hasComma ? comma : point;
            mark.proven = mark.proven || !MAY_BE_GROUPED.matcher(text).matches();
            if (mark.firstRow == null) {
                mark.firstRow = row;
                mark.firstColumn = column;
            }
        }
        return value;
    }

    void settle() {
        if (point.firstRow != null && comma.firstRow != null) {
            comma.firstRow.problem(
                    comma.firstColumn,
                    "'" + comma.firstRow.cell(comma.firstColumn) + "' has a comma, and row " + point.firstRow.number()
                            + " has the point in '" + point.firstRow.cell(point.firstColumn)
                            + "'; use one decimal mark, and none between the thousands");
            return;
        }
        Mark mark = comma.firstRow == null ? point : comma;
        if (mark.firstRow != null && !mark.proven && stated == null) {
            mark.firstRow.problem(
                    mark.firstColumn,
                    "the mark in '" + mark.firstRow.cell(mark.firstColumn)
                            + "' could set off decimals or thousands; if decimals, add ?decimal="
                            + (comma.firstRow == null ? "POINT" : "COMMA") + ", and else remove it");
        }
    }
}
