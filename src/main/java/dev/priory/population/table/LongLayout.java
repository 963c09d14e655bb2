package dev.priory.population.table;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.Units;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Our own layout: a row for each measurement, dose, reset or change of a covariate. The wide layout is the same with a
 * column for each observable or input.
 */
final class LongLayout implements Layout {
    static final List<String> COLUMNS = List.of(
            "patient",
            "time",
            "observable",
            "value",
            "unit",
            "sd",
            "censored",
            "input",
            "amount",
            "duration",
            "count",
            "interval",
            "steadyState",
            "reset",
            "covariate",
            "diagnosis",
            "timeZero");

    /** In the column steadyState, a series that adds to the other doses. NONMEM's 2 means the same. */
    static final String ADDS = "adds";

    private final ModelSpec model;
    private final Map<String, String> observables;
    private final Map<String, String> inputs;

    LongLayout(ImportContext session) {
        model = session.model();
        var columns = new HashSet<>(Header.Kind.LONG.columns());
        observables = Layouts.named(session, model.observables(), columns);
        inputs = Layouts.named(session, model.inputs(), columns);
        Set<String> covariates =
                Layouts.named(session, model.covariates(), columns).keySet();
        Stream.concat(observables.keySet().stream(), inputs.keySet().stream()).forEach(column -> {
            if (!columns.add(column) || covariates.contains(column)) {
                session.headerProblem(
                        column, "the model has two things of this name; name them in the rows of the long layout");
            }
        });
    }

    @Override
    public String columnOf(String field) {
        return field.equals("rate") ? Role.RATE.keyIn(Header.Kind.LONG) : Header.key(field);
    }

    @Override
    public boolean isComment(Line line) {
        return line.cells().get(0).startsWith("# ");
    }

    @Override
    public String patientOf(Row row) {
        if (Cells.isReshapedNumber(row.cell("patient"))) {
            row.problem(
                    "patient",
                    "a program seems to have rewritten this id as a number; restore it, or write '"
                            + row.cell("patient") + " with the apostrophe if it is right");
        }
        return Objects.requireNonNull(row.label("patient"));
    }

    @Override
    public @Nullable Double read(Row row, PatientDraft patient) {
        Double time = patient.calendar.read(row);
        if (row.has("covariate")) {
            covariate(row, time, patient);
        } else {
            measurements(row, time, patient);
            doses(row, time, patient);
        }
        if (row.flag("reset") && isTimed(row) && time != null) {
            patient.reset(row, time);
        }
        return time;
    }

    private static boolean isTimed(Row row) {
        if (!row.has("time")) {
            row.problem("time", "a value is required");
        }
        return row.has("time");
    }

    private void covariate(Row row, @Nullable Double time, PatientDraft patient) {
        String reason = "a row that names a covariate holds only its time, value and unit";
        row.forbid(
                reason,
                "observable",
                "sd",
                "censored",
                "input",
                "amount",
                "duration",
                "count",
                "interval",
                "steadystate",
                row.column(Role.RATE));
        Stream.concat(observables.keySet().stream(), inputs.keySet().stream())
                .forEach(column -> row.forbid(reason, column));
        if (!row.has("value")) {
            row.problem("value", "a value is required");
        }
        String name = Names.resolve(row.text("covariate"), "covariate", model.covariates());
        CovariateSpec spec =
                model.covariates() == null ? null : model.covariates().get(name);
        Double value = CovariateCells.read(row, "value", spec);
        Conversion conversion = spec == null
                ? Conversion.NONE
                : row.attempt("unit", () -> Units.conversion(row.unit("value", row.text("unit")), spec));
        if (value != null && conversion != null && (time != null || !row.has("time"))) {
            patient.stateCovariate(row, time, name, conversion.apply(value));
        }
    }

    private void measurements(Row row, @Nullable Double time, PatientDraft patient) {
        List<String> filled = observables.keySet().stream().filter(row::has).toList();
        boolean marked = Censorings.marks(row, "value");
        if (row.has("value")
                || (marked && row.session().header.has("value") && filled.isEmpty() && !row.has("amount"))) {
            String observable = row.attempt(
                    "observable", () -> Names.resolve(row.text("observable"), "observable", model.observables()));
            measure(row, "value", time, observable, true, patient);
            if (row.has("amount")) {
                row.forbid("the unit could be the value's or the amount's; give each a row of its own", "unit");
            }
            filled.forEach(column -> measure(row, column, time, observables.get(column), false, patient));
            return;
        }
        List<String> columns = marked && observables.size() == 1 ? List.copyOf(observables.keySet()) : filled;
        if (marked && columns.size() != 1) {
            row.problem(
                    "",
                    "a flag says that a value lies beyond a limit, and the row has " + columns.size()
                            + " values; write it like <0.5 in the value's own cell");
        } else if (row.has("observable") && !row.has("amount")) {
            row.skip("a measurement has no value");
        } else {
            row.forbid("this belongs to a measurement, and the row has no value", "sd");
        }
        columns.forEach(column -> measure(row, column, time, observables.get(column), columns.size() == 1, patient));
    }

    /** {@code alone}: whether the row's flags and limits are about this value. */
    private static void measure(
            Row row,
            String column,
            @Nullable Double time,
            @Nullable String observable,
            boolean alone,
            PatientDraft patient) {
        boolean wide = !column.equals("value");
        Row.Reading reading = Censorings.written(row, column);
        if (!isTimed(row) || time == null || observable == null) {
            return;
        }
        if (wide) {
            forbidLooseUnit(row, column);
        }
        String unit = row.unit(column, wide ? null : row.text("unit"));
        if (alone || reading == null) {
            reading = row.session().censorings.of(row, column, reading, observable, unit);
        }
        if (reading != null) {
            patient.add(
                    row,
                    column,
                    new Patient.Measured(
                            time,
                            observable,
                            reading.value(),
                            unit,
                            wide ? null : row.number("sd"),
                            reading.censored()));
        }
    }

    private static void forbidLooseUnit(Row row, String column) {
        if (!row.has("value") && !row.has("amount")) {
            row.forbid(
                    "write this unit in the header of its column, as in "
                            + row.session().header.written(column) + " (" + row.cell("unit") + ")",
                    "unit");
        }
    }

    private void doses(Row row, @Nullable Double time, PatientDraft patient) {
        boolean dosed = row.has("amount") && !(isBorrowed(row, "amount") && Cells.isNo(row.cell("amount")));
        if (dosed) {
            String input = row.attempt("input", () -> Names.resolve(row.text("input"), "input", model.inputs()));
            dose(row, "amount", time, input, row.unit("amount", row.text("unit")), patient);
        }
        for (var input : inputs.entrySet()) {
            if (row.has(input.getKey())) {
                dosed = true;
                forbidLooseUnit(row, input.getKey());
                dose(row, input.getKey(), time, input.getValue(), row.unit(input.getKey(), null), patient);
            }
        }
        if (!dosed) {
            Stream.of("input", "duration", "count", "interval", row.column(Role.RATE))
                    .filter(column -> !isBorrowed(row, column))
                    .forEach(column -> row.forbid("this belongs to a dose, and the row has no amount", column));
            if (row.flag("steadystate") && !isBorrowed(row, "steadystate")) {
                row.problem("steadystate", "this belongs to a dose, and the row has no amount");
            }
        }
    }

    /** Other programs' columns are filled in every row, often with a 0 that stands for nothing. */
    private static boolean isBorrowed(Row row, String column) {
        return row.session().header.isRenamed(column);
    }

    private static @Nullable Double number(Row row, String column) {
        return isBorrowed(row, column) && Cells.isNo(row.cell(column)) ? null : row.number(column);
    }

    private static void dose(
            Row row,
            String column,
            @Nullable Double time,
            @Nullable String input,
            @Nullable String unit,
            PatientDraft patient) {
        Double amount = row.number(column);
        if (isTimed(row) && time != null && input != null && amount != null) {
            boolean adds = row.cell("steadystate").matches("(?i)2|" + ADDS);
            patient.add(
                    row,
                    column,
                    new Patient.Given(
                            time,
                            input,
                            amount,
                            unit,
                            number(row, "duration"),
                            row.whole("count"),
                            number(row, "interval"),
                            adds || row.flag("steadystate"),
                            number(row, row.column(Role.RATE)),
                            adds));
        }
    }
}
