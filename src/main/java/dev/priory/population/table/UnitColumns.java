package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.population.records.Patient;
import dev.priory.population.table.Header.Column;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refuses a file that names another unit than the one that its numbers were read in: in an unread column such as DV_UNIT,
 * in a comment below the header, or at the end of a renamed column's name, as in time_min. */
final class UnitColumns {
    private static final Pattern NAME =
            Pattern.compile("(.+?)(units?|uom)|(dv|amt|dose|conc|time|aval|wt|exdos|(?:pc|lb)(?:st|or)res)u");

    /** {@code about} is the key of the column whose unit it gives. */
    private record UnitColumn(Column column, String about) {}

    private final Header header;
    private final ModelSpec model;
    private final List<UnitColumn> columns = new ArrayList<>();
    private final Set<UnitColumn> refused = new HashSet<>();

    /** By a column's key, the texts that may be its unit. Each is looked at once. */
    private final Map<String, List<String>> hints = new HashMap<>();

    UnitColumns(Header header, ModelSpec model, List<Column> unread) {
        this.header = header;
        this.model = model;
        header.all.stream()
                .filter(column -> column.mapped() && column.unit() == null)
                .forEach(column -> hints.put(column.key(), endingsOf(column.written())));
        for (Column column : unread) {
            Matcher name = NAME.matcher(Role.plain(column.key()));
            String about = !name.matches() ? null : keyOf(name.group(1) == null ? name.group(3) : name.group(1));
            if (about != null) {
                columns.add(new UnitColumn(column, about));
            }
        }
    }

    /** For conc_ng_ml these are ng/ml and ml, and for conc_ngml the first. */
    private static List<String> endingsOf(String name) {
        List<String> words = List.of(name.split("[ _./-]++", 6));
        return IntStream.range(1, words.size())
                .mapToObj(cut -> String.join("/", words.subList(cut, words.size()))
                        .replaceFirst("(?i)^(.?g|.?mol)([md]?l)$", "$1/$2"))
                .toList();
    }

    void seeComment(Line line) {
        for (Column column : header.all) {
            String cell = column.position() < line.cells().size()
                    ? line.cells().get(column.position()).replaceAll("[()\\[\\]]", "")
                    : "";
            if (column.unit() == null && !cell.isEmpty() && Character.isLetter(cell.charAt(0))) {
                hints.put(column.key(), List.of(cell));
            }
        }
    }

    private boolean isIdle() {
        return columns.isEmpty() && hints.isEmpty();
    }

    private @Nullable String keyOf(String name) {
        for (Column column : header.all) {
            if (!column.key().isEmpty()
                    && (Role.plain(column.key()).equals(name)
                            || Role.plain(Header.key(column.written())).equals(name))) {
                return column.key();
            }
        }
        if (Role.VALUE.isLikely(name) || name.matches("(pc|lb)(st|or)res")) {
            return header.key(Role.VALUE);
        }
        return Role.AMOUNT.isLikely(name) || name.equals("exdos") ? header.key(Role.AMOUNT) : null;
    }

    void see(Row row, Patient.Measured measured) {
        if (!isIdle()) {
            String unit =
                    measured.unit() == null ? unitOf(model.observables(), measured.observable()) : measured.unit();
            check(row, header.key(Role.VALUE), unit);
            check(row, Header.key(measured.observable()), unit);
        }
    }

    void see(Row row, Patient.Given dose) {
        if (!isIdle()) {
            String unit = dose.unit() == null ? unitOf(model.inputs(), dose.input()) : dose.unit();
            check(row, header.key(Role.AMOUNT), unit);
            check(row, Header.key(dose.input()), unit);
        }
    }

    /** The times and the covariates. */
    void see(Row row) {
        if (!isIdle()) {
            for (Role role : List.of(Role.TIME, Role.DURATION, Role.INTERVAL)) {
                checkColumn(row, header.key(role), model.timeUnit());
            }
            Names.of(model.covariates())
                    .forEach(name -> checkColumn(row, Header.key(name), unitOf(model.covariates(), name)));
        }
    }

    private static @Nullable String unitOf(@Nullable Map<String, ? extends @Nullable QuantitySpec> specs, String name) {
        QuantitySpec spec = specs == null ? null : specs.get(name);
        return spec == null ? null : spec.unit();
    }

    private void checkColumn(Row row, String key, @Nullable String modelUnit) {
        if (row.has(key)) {
            check(row, key, header.unit(key) == null ? modelUnit : header.unit(key));
        }
    }

    private void checkHints(Row row, String key, String readIn) {
        String name = header.written(key);
        Stream.ofNullable(hints.remove(key))
                .flatMap(List::stream)
                .filter(unit -> Units.differInSize(unit, readIn))
                .findFirst()
                .ifPresent(unit -> {
                    String rule = "?map=" + name + ":" + key.replace("*", "");
                    row.session()
                            .findings
                            .problem(
                                    row.number(),
                                    name,
                                    "the file seems to give this column the unit " + unit
                                            + ", and the number was read in " + readIn + "; add " + rule + " (" + unit
                                            + "), or " + rule + " (" + readIn + ") if it is right");
                });
    }

    private void check(Row row, String key, @Nullable String readIn) {
        if (readIn != null) {
            checkHints(row, key, readIn);
        }
        for (UnitColumn unit : columns) {
            String cell = row.line().cells().get(unit.column().position());
            if (unit.about().equals(key)
                    && readIn != null
                    && !Cells.isMissing(cell)
                    && !refused.contains(unit)
                    && !areEqual(cell, readIn)) {
                refused.add(unit);
                String name = header.nameOf(unit.column());
                String about = header.has(key) ? header.written(key) : "COLUMN";
                row.session()
                        .findings
                        .problem(
                                row.number(),
                                name,
                                "the unit is " + cell + ", and the number was read in " + readIn + "; add ?map=" + about
                                        + ":" + key.replace("*", "") + " (" + cell + "), or ?ignore=" + name
                                        + " if the two are the same");
            }
        }
    }

    private static boolean areEqual(String unit, String other) {
        try {
            return Units.conversion(unit, other, null).changesNothing();
        } catch (UnreadableException unknown) {
            return unit.equalsIgnoreCase(other);
        }
    }
}
