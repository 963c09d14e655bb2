package dev.priory.population.table;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Accounts for every column of a header. */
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
                            "date",
                            "tinf",
                            "units",
                            "comparator"))
            .flatMap(List::stream)
            .map(Header::key)
            .collect(Collectors.toUnmodifiableSet());

    private static final List<String> COEFFICIENTS = List.of("sd", "c0", "c1", "c2", "c3");

    private Layouts() {}

    static Layout of(ImportContext session) {
        return switch (session.header.kind) {
            case LONG -> new LongLayout(session);
            case PMETRICS -> new PmetricsLayout(session);
            case NONMEM -> new NonmemLayout(session);
        };
    }

    /** The named columns that neither the layout nor the model knows. */
    static List<Header.Column> unread(Header header, ModelSpec model) {
        Set<String> known = new HashSet<>(header.kind.columns());
        known.addAll(HeaderReader.keysOf(model.covariates()));
        Arrays.stream(Role.values()).map(header::key).forEach(known::add);
        if (header.kind == Header.Kind.LONG) {
            known.addAll(HeaderReader.keysOf(model.observables()));
            known.addAll(HeaderReader.keysOf(model.inputs()));
        }
        return header.all.stream()
                .filter(column -> !column.key().isEmpty() && !known.contains(column.key()))
                .toList();
    }

    /** Refuses a table that lacks a column, by that column's name. */
    static void requireColumns(ImportContext session) {
        Header header = session.header;
        InvalidInputException.throwIfAny(header.rules.faults);
        List<Role> missing = HeaderReader.missingFrom(header, session.model());
        for (Role role : missing) {
            String name = role.nameIn(header.kind);
            session.findings.problem(
                    header.row(),
                    "",
                    "the column " + name + " is missing, for " + role.meaning + "; "
                            + session.suggestions
                                    .of(role)
                                    .map(Suggestions.Suggestion::advice)
                                    .orElseGet(() -> "name it with ?map=COLUMN:" + name
                                            + ". This row, which seems to be the header, has: "
                                            + TableReader.firstFew(header.line().cells())));
        }
        session.suggestions
                .of(Role.AMOUNT)
                .ifPresent(likely -> session.findings.problem(
                        header.row(),
                        "",
                        "the column " + Role.AMOUNT.nameIn(header.kind) + " is missing, for " + Role.AMOUNT.meaning
                                + "; " + likely.advice() + ", and else ?ignore=" + likely.column()));
        if (session.options.repeatedDose() == ImportOptions.RepeatedDose.BY_EVID
                && (header.kind == Header.Kind.LONG || !header.has("evid"))) {
            session.findings.problem(
                    header.row(),
                    "",
                    "the column EVID is missing, which ?repeatedDose=BY_EVID goes by; name it with ?map=COLUMN:EVID");
        }
        session.findings.stopIfAnyProblem();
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
    static Map<String, String> covariates(ImportContext session) {
        Header header = session.header;
        Map<String, String> covariates = named(session, session.model().covariates(), header.kind.columns());
        header.repeated().values().stream()
                .filter(second -> !session.unreadColumns.contains(second))
                .forEach(second -> session.findings.problem(
                        header.row(),
                        second.written(),
                        "two columns have this name; leave one unread, as with ?ignore=" + header.nameOf(second)));
        checkUnread(session);
        covariates.forEach((column, name) -> {
            CovariateSpec spec =
                    Objects.requireNonNull(session.model().covariates()).get(name);
            convert(session, column, spec == null ? null : spec.unit(), spec == null ? null : spec.molarMass());
        });
        noteTimeUnits(session);
        return covariates;
    }

    private static void checkUnread(ImportContext session) {
        Header header = session.header;
        var unknown = new ArrayList<String>();
        for (Header.Column column : session.unreadColumns) {
            String name = header.nameOf(column);
            if (column.mapped()) {
                session.findings.problem(
                        header.row(),
                        name,
                        "this layout has no place for it: "
                                + Spelling.unknown(
                                        "column",
                                        column.key(),
                                        FileColumns.targets(header.kind, session.model())
                                                .keySet()));
            } else if (RESERVED.contains(column.key())
                    && !column.key().equals("id")
                    && !column.key().equals("patient")) {
                session.findings.problem(
                        header.row(),
                        name,
                        "the column " + name
                                + " is not supported in this layout, and passing over it could misread the rows; "
                                + Role.named(column.key())
                                        .map(role -> "add ?map=" + name + ":" + role.nameIn(header.kind)
                                                + " if it is the one that holds " + role.meaning + ", or ")
                                        .orElse(
                                                column.key().equals("addl")
                                                        ? "give the number of doses, which is ADDL + 1, in a column count, or add "
                                                        : "add ")
                                + "?ignore=" + name + " if it makes no difference");
            } else if (header.rules.all.stream().noneMatch(rule -> rule.position() == column.position())) {
                unknown.add(column.written());
            }
        }
        if (!unknown.isEmpty()) {
            session.findings.warn(
                    WarningCode.UNKNOWN_COLUMNS,
                    "the model does not know these columns, so they were not read: " + String.join(", ", unknown));
        }
    }

    private static void noteTimeUnits(ImportContext session) {
        Header header = session.header;
        String rate = header.key(Role.RATE);
        List<String> times = Stream.of(Role.TIME, Role.DURATION, Role.INTERVAL)
                .map(header::key)
                .toList();
        times.stream()
                .filter(header::has)
                .forEach(column -> convert(session, column, session.model().timeUnit(), null));
        boolean otherUnit =
                !session.conversions.getOrDefault("time", Conversion.NONE).changesNothing();
        for (String column : header.columns()) {
            boolean hasUnit = header.unit(column) != null;
            if (hasUnit
                    && (column.equals(rate)
                            || (COEFFICIENTS.contains(column)
                                    && header.kind.columns().contains(column)))) {
                session.headerProblem(column, "this column takes its unit from the others; leave it out of the header");
            } else if (otherUnit && !hasUnit && (times.contains(column) || column.equals(rate))) {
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
