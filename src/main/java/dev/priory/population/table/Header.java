package dev.priory.population.table;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns of a table. Each is known by a key: the name that it is read under, in lower case and without its unit. */
final class Header {
    private static final Pattern WITH_UNIT = Pattern.compile("(?s)([^(\\[]++)(?:\\((.*)\\)|\\[(.*)])");

    /** The layouts. */
    enum Kind {
        LONG(LongLayout.COLUMNS),
        NONMEM(NonmemLayout.COLUMNS),
        PMETRICS(PmetricsLayout.COLUMNS);

        @SuppressWarnings("ImmutableEnumChecker")
        private final Set<String> columns;

        Kind(Collection<String> columns) {
            this.columns =
                    columns.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toUnmodifiableSet());
        }

        /** The keys that mean the same whatever the model. */
        Set<String> columns() {
            return columns;
        }
    }

    /**
     * @param key empty where the column has no name, or is left unread on purpose
     * @param mapped whether a rule gives it its name
     */
    record Column(
            int position,
            String written,
            String key,
            @Nullable String unit,
            boolean mapped,
            boolean ignored) {
        Column as(String otherKey) {
            return new Column(position, written, otherKey, unit, mapped, false);
        }

        Column leftUnread() {
            return new Column(position, written, "", null, false, true);
        }
    }

    final Kind kind;
    final ColumnRules rules;
    final List<Column> all;
    /** The observable after which the column of values is named, in a layout that would call it DV. */
    final @Nullable String observable;

    private final Line line;
    private final Map<String, Column> columns = new LinkedHashMap<>();
    private final Map<String, Column> repeated = new LinkedHashMap<>();
    private int namedWidth;

    Header(Line line, ColumnRules rules, List<Column> all, Kind kind, @Nullable String observable) {
        this.line = line;
        this.rules = rules;
        this.all = List.copyOf(all);
        this.kind = kind;
        this.observable = observable;
        for (Column column : all) {
            if (!column.written().isEmpty() || column.mapped()) {
                namedWidth = column.position() + 1;
            }
            if (!column.key().isEmpty() && columns.putIfAbsent(column.key(), column) != null) {
                repeated.put(column.key(), column);
            }
        }
    }

    static String key(String name) {
        Matcher parts = WITH_UNIT.matcher(name);
        String key = (parts.matches() ? Cells.trim(parts.group(1)) : name).toLowerCase(Locale.ROOT);
        return key.equals("#id") || key.equals("# id") ? "id" : key;
    }

    static @Nullable String unitIn(String name) {
        Matcher parts = WITH_UNIT.matcher(name);
        return parts.matches() ? Cells.trim(Objects.requireNonNullElse(parts.group(2), parts.group(3))) : null;
    }

    String key(Role role) {
        return role.keyIn(kind);
    }

    Line line() {
        return line;
    }

    long row() {
        return line.number();
    }

    int width() {
        return all.size();
    }

    /** The width without the blank columns at the end. */
    int namedWidth() {
        return namedWidth;
    }

    Set<String> columns() {
        return columns.keySet();
    }

    boolean has(String column) {
        return columns.containsKey(column);
    }

    boolean has(Role role) {
        return has(key(role));
    }

    boolean isMapped(Role role) {
        Column column = columns.get(key(role));
        return column != null && column.mapped();
    }

    /** Whether the file calls the column something else than the layout does. */
    boolean isRenamed(String key) {
        return has(key) && !key(written(key)).equals(key.replace("*", ""));
    }

    /** The keys that two columns have, each with the second of them. */
    Map<String, Column> repeated() {
        return repeated;
    }

    /** Whether a value at this place is read, or known to be left unread. */
    boolean accountsFor(int position) {
        return position < width()
                && (all.get(position).ignored() || !all.get(position).key().isEmpty());
    }

    /** -1 where there is no such column. */
    int position(String key) {
        Column column = columns.get(key);
        return column == null ? -1 : column.position();
    }

    @Nullable
    String unit(String key) {
        Column column = columns.get(key);
        return column == null ? null : column.unit();
    }

    /** The column's name as the file spells it. */
    String written(String key) {
        Column column = columns.get(key);
        return column == null ? key : column.written().isEmpty() ? nameOf(column) : column.written();
    }

    /** What {@code map} and {@code ignore} call the column. */
    String nameOf(Column column) {
        return rules.nameOf(column.position());
    }
}
