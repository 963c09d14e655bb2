package dev.priory.population.table;

import dev.priory.engine.model.Censoring;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.Patient;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Our own layout: a row for each measurement, dose or change of a covariate. */
record LongLayout(ModelSpec model) implements Layout {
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
            "covariate",
            "diagnosis",
            "timezero");

    @Override
    public List<String> requiredColumns() {
        return List.of("patient", "time", "observable", "value");
    }

    @Override
    public List<String> columns() {
        return COLUMNS;
    }

    @Override
    public String patientColumn() {
        return "patient";
    }

    @Override
    public String columnOf(String field) {
        return field;
    }

    @Override
    public boolean isComment(Grid.Line line) {
        return false;
    }

    @Override
    public void read(Row row, PatientDraft patient) {
        patient.diagnosis(row, row.text("diagnosis"));
        patient.timeZero(row, timeZero(row));
        String covariate = row.text("covariate");
        if (covariate != null) {
            forbid(
                    row,
                    "a row that names a covariate holds only its time and value",
                    "observable",
                    "unit",
                    "sd",
                    "censored",
                    "input",
                    "amount",
                    "duration",
                    "count",
                    "interval");
            Double value = row.requiredNumber("value");
            if (value != null) {
                patient.stateCovariate(row, row.number("time"), covariate, value);
            }
            return;
        }
        if (row.has("value")) {
            measurement(row, patient);
        } else if (row.has("observable") && !row.has("amount")) {
            forbid(row, "a censored measurement needs its limit as the value", "censored");
            row.findings().skipped(row.number(), "a measurement has no value");
        } else {
            forbid(row, "this belongs to a measurement, and the row has no value", "sd", "censored");
        }
        if (row.has("amount")) {
            dose(row, patient);
        } else {
            forbid(row, "this belongs to a dose, and the row has no amount", "input", "duration", "count", "interval");
        }
        if (row.has("value") && row.has("amount")) {
            forbid(row, "the unit could be the value's or the amount's; give each a row of its own", "unit");
        }
    }

    private void measurement(Row row, PatientDraft patient) {
        Double time = row.requiredNumber("time");
        String observable = row.nameOrOnly("observable", model.observables());
        Row.Reading reading = row.reading("value");
        if (time != null && observable != null && reading != null) {
            patient.add(
                    row,
                    new Patient.Measured(
                            time,
                            observable,
                            reading.value(),
                            row.text("unit"),
                            row.number("sd"),
                            censoring(row, reading)));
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

    private void dose(Row row, PatientDraft patient) {
        Double time = row.requiredNumber("time");
        String input = row.nameOrOnly("input", model.inputs());
        Double amount = row.number("amount");
        Double count = row.number("count");
        if (count != null && count != count.intValue()) {
            row.problem("count", "the number of doses must be a whole number");
        }
        if (time != null && input != null && amount != null) {
            patient.add(
                    row,
                    new Patient.Given(
                            time,
                            input,
                            amount,
                            row.text("unit"),
                            row.number("duration"),
                            count == null ? null : count.intValue(),
                            row.number("interval")));
        }
    }

    private static @Nullable OffsetDateTime timeZero(Row row) {
        String text = row.text("timezero");
        try {
            return text == null ? null : OffsetDateTime.parse(text);
        } catch (DateTimeParseException e) {
            row.problem("timezero", "write a date and time with its offset, such as 2026-03-02T08:00:00+01:00");
            return null;
        }
    }

    private static void forbid(Row row, String reason, String... columns) {
        Arrays.stream(columns).filter(row::has).forEach(column -> row.problem(column, reason));
    }
}
