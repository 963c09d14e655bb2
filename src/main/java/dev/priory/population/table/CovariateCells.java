package dev.priory.population.table;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.report.WarningCode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a covariate's cell, which holds a number or one of the model's labels. */
final class CovariateCells {
    private CovariateCells() {}

    private static @Nullable Double labelled(Row row, String column, @Nullable CovariateSpec spec) {
        String cell = row.cell(column);
        return spec == null || spec.labels() == null
                ? null
                : spec.labels().entrySet().stream()
                        .filter(label -> label.getKey().equalsIgnoreCase(cell))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(null);
    }

    static @Nullable Double read(Row row, String column, @Nullable CovariateSpec spec) {
        if (!row.has(column)) {
            return null;
        }
        Double labelled = labelled(row, column, spec);
        if (labelled != null) {
            return labelled;
        }
        Map<String, Double> labels = spec == null || spec.labels() == null ? Map.of() : spec.labels();
        String cell = row.cell(column);
        String name = row.session().header.written(column);
        if (Character.isLetter(cell.charAt(0)) && !Cells.mayBeMissing(cell)) {
            row.problem(
                    column,
                    "'" + cell + "' is not a number"
                            + (labels.isEmpty()
                                    ? "; give the model's covariate labels, such as {F: 1, M: 0}, or"
                                    : " or one of the labels " + TableReader.firstFew(List.copyOf(labels.keySet()))
                                            + ";")
                            + " say which number it is with ?map=" + name + "=" + cell + ":NUMBER");
            return null;
        }
        Double value = row.number(column);
        if (value != null && !labels.isEmpty() && !labels.containsValue(value)) {
            row.warn(WarningCode.SUSPECT_VALUES, name + " holds a number that none of the model's labels stands for");
        }
        return value;
    }
}
