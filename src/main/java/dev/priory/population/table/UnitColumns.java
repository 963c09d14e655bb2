package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.population.records.Patient;
import dev.priory.population.table.Header.Column;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Refuses a file in which an unread column, such as DV_UNIT, names another unit than the one that its numbers were read in. */
final class UnitColumns {
    private static final Pattern NAME = Pattern.compile("(.+?)(units?|uom)|(dv|amt|dose|conc|time|aval|wt)u");

    /** {@code about} is the key of the column whose unit it gives. */
    private record UnitColumn(Column column, String about) {}

    private final Header header;
    private final ModelSpec model;
    private final List<UnitColumn> columns = new ArrayList<>();
    private final Set<UnitColumn> refused = new HashSet<>();

    UnitColumns(Header header, ModelSpec model, List<Column> unread) {
        this.header = header;
        this.model = model;
        for (Column column : unread) {
            Matcher name = NAME.matcher(Role.plain(column.key()));
            String about = !name.matches() ? null : keyOf(name.group(1) == null ? name.group(3) : name.group(1));
            if (about != null) {
                columns.add(new UnitColumn(column, about));
            }
        }
    }

    private @Nullable String keyOf(String name) {
        for (Column column : header.all) {
            if (!column.key().isEmpty()
                    && (Role.plain(column.key()).equals(name)
                            || Role.plain(Header.key(column.written())).equals(name))) {
                return column.key();
            }
        }
        return Role.VALUE.isLikely(name)
                ? header.key(Role.VALUE)
                : Role.AMOUNT.isLikely(name) ? header.key(Role.AMOUNT) : null;
    }

    void see(Row row, Patient.Measured measured) {
        if (!columns.isEmpty()) {
            String unit =
                    measured.unit() == null ? unitOf(model.observables(), measured.observable()) : measured.unit();
            check(row, header.key(Role.VALUE), unit);
            check(row, Header.key(measured.observable()), unit);
        }
    }

    void see(Row row, Patient.Given dose) {
        if (!columns.isEmpty()) {
            String unit = dose.unit() == null ? unitOf(model.inputs(), dose.input()) : dose.unit();
            check(row, header.key(Role.AMOUNT), unit);
            check(row, Header.key(dose.input()), unit);
        }
    }

    /** The times and the covariates. */
    void see(Row row) {
        if (!columns.isEmpty()) {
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

    private void check(Row row, String key, @Nullable String readIn) {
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
