package dev.priory.population.table;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns of a table. Each is known by its name in lower case, without the unit that may follow in brackets. */
final class Header {
    private static final Pattern WITH_UNIT = Pattern.compile("(?s)([^(\\[]++)(?:\\((.*)\\)|\\[(.*)])");

    private final Line line;
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final Map<String, String> units = new HashMap<>();
    private final Map<String, String> repeated = new LinkedHashMap<>();
    private int namedWidth;

    Header(Line line) {
        this.line = line;
        for (int i = 0; i < width(); i++) {
            String name = line.cells().get(i);
            if (name.isEmpty()) {
                continue;
            }
            namedWidth = i + 1;
            Matcher parts = WITH_UNIT.matcher(name);
            if (positions.putIfAbsent(key(name), i) != null) {
                repeated.put(key(name), name);
            } else if (parts.matches()) {
                units.put(key(name), Cells.trim(Objects.requireNonNullElse(parts.group(2), parts.group(3))));
            }
        }
    }

    static String key(String name) {
        Matcher parts = WITH_UNIT.matcher(name);
        String key = (parts.matches() ? Cells.trim(parts.group(1)) : name).toLowerCase(Locale.ROOT);
        return key.equals("#id") || key.equals("# id") ? "id" : key;
    }

    long row() {
        return line.number();
    }

    int width() {
        return line.cells().size();
    }

    /** The width without the blank columns at the end. */
    int namedWidth() {
        return namedWidth;
    }

    Set<String> columns() {
        return positions.keySet();
    }

    boolean has(String... columns) {
        return positions.keySet().containsAll(List.of(columns));
    }

    /** The columns that there are two of, each with the second one's spelling. */
    Map<String, String> repeated() {
        return repeated;
    }

    boolean isNamed(int position) {
        return position < width() && !line.cells().get(position).isEmpty();
    }

    /** -1 where there is no such column. */
    int position(String column) {
        return positions.getOrDefault(column, -1);
    }

    @Nullable
    String unit(String column) {
        return units.get(column);
    }

    /** The column's name as the file spells it. */
    String written(String column) {
        return position(column) < 0 ? column : line.cells().get(position(column));
    }
}
