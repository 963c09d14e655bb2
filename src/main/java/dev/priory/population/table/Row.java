package dev.priory.population.table;

import dev.priory.engine.model.Censoring;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One row under its header. A cell that is missing reads as null; so does a wrong one, which is also reported. */
record Row(Grid.Line line, Header header, Findings findings) {
    /** A measured value, or the limit that it lies beyond. */
    record Reading(double value, @Nullable Censoring censored) {}

    long number() {
        return line.number();
    }

    void problem(String column, String message) {
        findings.problem(number(), header.written(column), message);
    }

    /** Whether each cell stands under a column's name. If not, the cells may have shifted, and that is reported. */
    boolean fitsHeader() {
        List<String> cells = line.cells();
        boolean stray =
                IntStream.range(0, cells.size()).anyMatch(i -> !cells.get(i).isEmpty() && !header.isNamed(i));
        if (cells.size() != header.width()) {
            problem(
                    "",
                    "the row has " + cells.size() + " cells, and the header has " + header.width()
                            + (cells.size() > header.width() ? "; decimals need a point, not a comma" : ""));
        } else if (stray) {
            problem("", "the row has a value in a column without a name");
        }
        return !stray && cells.size() == header.width();
    }

    String cell(String column) {
        int position = header.position(column);
        return position < 0 ? "" : line.cells().get(position);
    }

    @Nullable
    String text(String column) {
        String cell = cell(column);
        return Cells.isMissing(cell) ? null : Cells.unescape(cell);
    }

    boolean has(String column) {
        return text(column) != null;
    }

    @Nullable
    Double number(String column) {
        String text = text(column);
        return text == null ? null : parse(column, text);
    }

    @Nullable
    Double requiredNumber(String column) {
        if (!has(column)) {
            problem(column, "a value is required");
        }
        return number(column);
    }

    /** A number, or a limit written as {@code <0.5} or {@code >2000}. */
    @Nullable
    Reading reading(String column) {
        String text = text(column);
        if (text == null) {
            return null;
        }
        Censoring side = text.startsWith("<") ? Censoring.BELOW : text.startsWith(">") ? Censoring.ABOVE : null;
        Double value = parse(column, side == null ? text : text.replaceFirst("^[<>]=? *", ""));
        return value == null ? null : new Reading(value, side);
    }

    /** The name in this column, or else the model's only name of that kind. */
    @Nullable
    String nameOrOnly(String column, @Nullable Map<String, ?> known) {
        String name = text(column);
        if (name == null && known != null && known.size() == 1) {
            return known.keySet().iterator().next();
        }
        if (name == null) {
            problem(
                    "",
                    known == null || known.isEmpty()
                            ? "the model has no " + column + " for this row"
                            : "the row does not say which " + column + " it is for; the long layout's column '" + column
                                    + "' takes one of: " + String.join(", ", known.keySet()));
        }
        return name;
    }

    private @Nullable Double parse(String column, String text) {
        OptionalDouble value = Cells.number(text);
        if (value.isEmpty()) {
            problem(column, "'" + text + "' is not a number; write it like 1234.5, or leave the cell empty");
            return null;
        }
        return value.getAsDouble();
    }
}
