package dev.priory.population.table;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The columns of a table. They are found by name in any letter case, and known by that name in lower case. */
final class Header {
    private final Grid.Line line;
    private final Map<String, Integer> positions = new LinkedHashMap<>();

    Header(Grid.Line line, Findings findings) {
        this.line = line;
        for (int i = 0; i < width(); i++) {
            String name = line.cells().get(i);
            if (!name.isEmpty() && positions.putIfAbsent(key(name), i) != null) {
                findings.problem(row(), name, "two columns have this name");
            }
        }
    }

    static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    long row() {
        return line.number();
    }

    int width() {
        return line.cells().size();
    }

    Set<String> columns() {
        return positions.keySet();
    }

    boolean isNamed(int position) {
        return position < width() && !line.cells().get(position).isEmpty();
    }

    /** -1 where there is no such column. */
    int position(String column) {
        return positions.getOrDefault(column, -1);
    }

    /** The column's name as the file spells it. */
    String written(String column) {
        return position(column) < 0 ? column : line.cells().get(position(column));
    }
}
