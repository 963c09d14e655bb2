package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.Patient;
import java.util.List;

/** Pmetrics' minimal layout, for a model with one input and one observable. */
record PmetricsLayout(ModelSpec model) implements Layout {
    private static final double MISSING_OUT = -99;

    @Override
    public List<String> requiredColumns() {
        return List.of("id", "time", "dose", "out");
    }

    @Override
    public List<String> columns() {
        return List.of("id", "time", "dose", "out", "dur", "diagnosis");
    }

    @Override
    public String patientColumn() {
        return "id";
    }

    @Override
    public String columnOf(String field) {
        return switch (field) {
            case "value" -> "out";
            case "amount" -> "dose";
            case "duration" -> "dur";
            default -> field;
        };
    }

    @Override
    public boolean isComment(Grid.Line line) {
        return line.cells().get(0).startsWith("#");
    }

    @Override
    public void read(Row row, PatientDraft patient) {
        patient.diagnosis(row, row.text("diagnosis"));
        Double time = row.requiredNumber("time");
        Double amount = row.number("dose");
        Row.Reading out = row.reading("out");
        if (time == null) {
            return;
        }
        boolean dosed = amount != null && amount != 0;
        if (out != null && out.value() != MISSING_OUT) {
            String observable = row.nameOrOnly("observable", model.observables());
            if (dosed) {
                row.problem(
                        "out",
                        "the row holds a dose too; leave this cell empty, or give the measurement a row of its own");
            } else if (observable != null) {
                patient.add(row, new Patient.Measured(time, observable, out.value(), null, null, out.censored()));
            }
        } else if (amount != null && dosed) {
            String input = row.nameOrOnly("input", model.inputs());
            if (input != null) {
                patient.add(row, new Patient.Given(time, input, amount, null, row.number("dur"), null, null));
            }
        } else {
            row.findings().skipped(row.number(), "there is neither a dose nor a measurement");
        }
    }
}
