package dev.priory.population.table;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a table's layout from its header, and accounts for every column. */
final class Layouts {
    /** Columns that change what a row means, so that passing over them would misread it. */
    static final Set<String> RESERVED = Stream.of(
                    LongLayout.COLUMNS,
                    PmetricsLayout.COLUMNS,
                    NonmemLayout.COLUMNS,
                    List.of(
                            "blq",
                            "bql",
                            "bloq",
                            "limit",
                            "dvid",
                            "ytype",
                            "dat1",
                            "dat2",
                            "dat3",
                            "tinf",
                            "units",
                            "comparator"))
            .flatMap(List::stream)
            .map(Header::key)
            .collect(Collectors.toUnmodifiableSet());

    private static final List<String> TIMES = List.of("time", "duration", "dur", "interval", "ii");
    private static final Set<String> WITHOUT_UNITS = Set.of("rate", "sd", "c0", "c1", "c2", "c3");

    private Layouts() {}

    static boolean isHeader(Line line, ModelSpec model) {
        if (line.cells().stream().noneMatch(cell -> cell.regionMatches(true, 0, "time", 0, 4))) {
            return false;
        }
        Limits.require(line.cells().stream().filter(cell -> !cell.isEmpty()).count(), Limits.COLUMNS, "columns");
        var header = new Header(line);
        return isPmetrics(header) || isNonmem(header) || isOurs(header, model);
    }

    private static boolean isPmetrics(Header header) {
        return header.has("id", "time", "dose", "out");
    }

    private static boolean isNonmem(Header header) {
        return header.has("id", "time", "amt", "dv");
    }

    private static boolean isOurs(Header header, ModelSpec model) {
        return header.has("patient", "time")
                && (header.has("value")
                        || Names.of(model.observables()).stream()
                                .map(Header::key)
                                .anyMatch(header::has));
    }

    static Layout of(ImportContext session) {
        if (isOurs(session.header, session.model())) {
            return new LongLayout(session);
        }
        return isPmetrics(session.header) ? new PmetricsLayout(session) : new NonmemLayout(session);
    }

    /** The columns that are named like one of {@code specs}, each with that name. */
    static Map<String, String> named(ImportContext session, @Nullable Map<String, ?> specs, Collection<String> taken) {
        var columns = new LinkedHashMap<String, String>();
        for (String column : session.header.columns()) {
            List<String> names = Names.of(specs).stream()
                    .filter(name -> Header.key(name).equals(column))
                    .toList();
            if (!names.isEmpty() && !taken.contains(column)) {
                columns.put(column, names.get(0));
            }
            if (names.size() > 1 && !taken.contains(column)) {
                session.headerProblem(
                        column, "this could be any of " + names + "; name them in the rows of the long layout");
            }
        }
        return columns;
    }

    /** Checks the header, notes its units, and returns the covariates' names by their columns. */
    static Map<String, String> covariates(ImportContext session, Layout layout) {
        Header header = session.header;
        Map<String, String> covariates = named(session, session.model().covariates(), layout.columns());
        var unknown = new ArrayList<String>();
        for (String column : header.columns()) {
            String second = header.repeated().get(column);
            if (layout.columns().contains(column) || covariates.containsKey(column)) {
                if (second != null) {
                    session.findings.problem(header.row(), second, "two columns have this name");
                }
            } else if ((RESERVED.contains(column) && !column.equals("id") && !column.equals("patient"))
                    || column.equals("date")) {
                session.headerProblem(
                        column,
                        "the column " + header.written(column)
                                + " is not supported in this layout, and passing over it could misread the rows");
            } else {
                unknown.add(header.written(column));
            }
        }
        if (!unknown.isEmpty()) {
            session.findings.warn(
                    WarningCode.UNKNOWN_COLUMNS,
                    "the model does not know these columns, so they were not read: " + String.join(", ", unknown));
        }
        covariates.forEach((column, name) -> {
            CovariateSpec spec =
                    Objects.requireNonNull(session.model().covariates()).get(name);
            convert(session, column, spec == null ? null : spec.unit(), spec == null ? null : spec.molarMass());
        });
        noteTimeUnits(session, layout);
        return covariates;
    }

    private static void noteTimeUnits(ImportContext session, Layout layout) {
        List<String> present = session.header.columns().stream()
                .filter(layout.columns()::contains)
                .toList();
        present.stream()
                .filter(TIMES::contains)
                .forEach(column -> convert(session, column, session.model().timeUnit(), null));
        boolean otherUnit =
                !session.conversions.getOrDefault("time", Conversion.NONE).changesNothing();
        for (String column : present) {
            boolean hasUnit = session.header.unit(column) != null;
            if (WITHOUT_UNITS.contains(column) && hasUnit) {
                session.headerProblem(column, "this column takes its unit from the others; leave it out of the header");
            } else if (otherUnit && !hasUnit && (TIMES.contains(column) || column.equals("rate"))) {
                session.headerProblem(
                        column,
                        "the time is not in the model's unit, so this column could be in either; give all times in "
                                + session.model().timeUnit());
            }
        }
    }

    private static void convert(
            ImportContext session, String column, @Nullable String unit, @Nullable Double molarMass) {
        try {
            session.conversions.put(column, Units.conversion(session.header.unit(column), unit, molarMass));
        } catch (UnreadableException e) {
            session.headerProblem(column, e.reason());
        }
    }
}
