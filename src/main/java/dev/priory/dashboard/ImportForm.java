package dev.priory.dashboard;

import dev.priory.population.table.ColumnMapping;
import dev.priory.population.table.ImportOptions;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the import page's fields. Those for a column are named after it: {@code as:conc} holds the name to read it under, and
 * {@code unit:conc} its unit.
 */
final class ImportForm {
    private static final String LEAVE_UNREAD = "-";

    private ImportForm() {}

    static ImportOptions optionsOf(HttpServletRequest request) {
        return ImportOptions.of(name -> Forms.given(request.getParameter(name)), mappingOf(request));
    }

    /** Null for a file's first preview, which has no form for the columns yet, so that the remembered mapping applies. */
    private static @Nullable ColumnMapping mappingOf(HttpServletRequest request) {
        if (request.getParameter("columns") == null) {
            return null;
        }
        List<String> map = filled(request, "map");
        List<String> ignore = filled(request, "ignore");
        var columns = new LinkedHashSet<String>();
        request.getParameterMap().keySet().stream()
                .filter(field -> field.startsWith("as:") || field.startsWith("unit:"))
                .forEach(field -> columns.add(field.substring(field.indexOf(':') + 1)));
        for (String column : columns) {
            String target = Forms.given(request.getParameter("as:" + column));
            String unit = Forms.given(request.getParameter("unit:" + column));
            if (LEAVE_UNREAD.equals(target)) {
                ignore.add(column);
            } else if (target != null || unit != null) {
                String name = target == null ? column.replaceFirst("(?s) *+[(\\[].*", "") : target;
                map.add(column + ":" + name + (unit == null ? "" : " (" + unit + ")"));
            }
        }
        return new ColumnMapping(map, ignore);
    }

    private static List<String> filled(HttpServletRequest request, String field) {
        return new ArrayList<>(Arrays.stream(request.getParameterMap().getOrDefault(field, new String[0]))
                .map(Forms::given)
                .filter(Objects::nonNull)
                .toList());
    }
}
