package dev.priory.population.table;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.Censoring;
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

    private final ModelSpec model;
    private final Set<String> columns =
            new HashSet<>(COLUMNS.stream().map(Header::key).toList());
    private final Map<String, String> observables;
    private final Map<String, String> inputs;

    LongLayout(ImportContext session) {
        model = session.model();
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
    public Set<String> columns() {
        return columns;
    }

    @Override
    public String patientColumn() {
        return "patient";
    }

    @Override
    public String columnOf(String field) {
        return Header.key(field);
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
                "steadystate");
        Stream.concat(observables.keySet().stream(), inputs.keySet().stream())
                .forEach(column -> row.forbid(reason, column));
        if (!row.has("value")) {
            row.problem("value", "a value is required");
        }
        String name = Names.resolve(row.text("covariate"), "covariate", model.covariates());
        CovariateSpec spec =
                model.covariates() == null ? null : model.covariates().get(name);
        Double value = row.number("value");
        Conversion conversion = spec == null
                ? Conversion.NONE
                : row.attempt("unit", () -> Units.conversion(row.unit("value", row.text("unit")), spec));
        if (value != null && conversion != null && (time != null || !row.has("time"))) {
            patient.stateCovariate(row, time, name, conversion.apply(value));
        }
    }

    private void measurements(Row row, @Nullable Double time, PatientDraft patient) {
        if (row.has("value")) {
            String observable = row.attempt(
                    "observable", () -> Names.resolve(row.text("observable"), "observable", model.observables()));
            Row.Reading reading = row.reading("value");
            if (isTimed(row) && time != null && observable != null && reading != null) {
                patient.add(
                        row,
                        "value",
                        new Patient.Measured(
                                time,
                                observable,
                                reading.value(),
                                row.unit("value", row.text("unit")),
                                row.number("sd"),
                                censoring(row, reading)));
            }
            if (row.has("amount")) {
                row.forbid("the unit could be the value's or the amount's; give each a row of its own", "unit");
            }
        } else if (row.has("observable") && !row.has("amount")) {
            row.forbid("a censored measurement needs its limit as the value", "censored");
            row.skip("a measurement has no value");
        } else {
            row.forbid("this belongs to a measurement, and the row has no value", "sd", "censored");
        }
        observables.forEach((column, observable) -> {
            Row.Reading reading = row.reading(column);
            if (reading != null && isTimed(row) && time != null) {
                forbidLooseUnit(row, column);
                patient.add(
                        row,
                        column,
                        new Patient.Measured(
                                time, observable, reading.value(), row.unit(column, null), null, reading.censored()));
            }
        });
    }

    private static void forbidLooseUnit(Row row, String column) {
        if (!row.has("value") && !row.has("amount")) {
            row.forbid(
                    "write this unit in the header of its column, as in "
                            + row.session().header.written(column) + " (" + row.cell("unit") + ")",
                    "unit");
        }
    }

    private static @Nullable Censoring censoring(Row row, Row.Reading reading) {
        String text = row.text("censored");
        if (text == null) {
            return reading.censored();
        }
        for (Censoring side : Censoring.values()) {
            if (side.name().equalsIgnoreCase(text) && (reading.censored() == null || reading.censored() == side)) {
                return side;
            }
        }
        row.problem(
                "censored", "write BELOW or ABOVE, in agreement with any < or > in the value, or leave the cell empty");
        return null;
    }

    private void doses(Row row, @Nullable Double time, PatientDraft patient) {
        boolean dosed = row.has("amount");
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
            row.forbid("this belongs to a dose, and the row has no amount", "input", "duration", "count", "interval");
            if (row.flag("steadystate")) {
                row.problem("steadystate", "this belongs to a dose, and the row has no amount");
            }
        }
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
            patient.add(
                    row,
                    column,
                    new Patient.Given(
                            time,
                            input,
                            amount,
                            unit,
                            row.number("duration"),
                            row.whole("count"),
                            row.number("interval"),
                            row.flag("steadystate")));
        }
    }
}
