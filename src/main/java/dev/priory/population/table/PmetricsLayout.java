package dev.priory.population.table;

import dev.priory.engine.model.Observable;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Pmetrics' layout, old and new. */
final class PmetricsLayout extends EventLayout {
    static final List<String> COLUMNS = List.of(
            "id",
            "time",
            "dose",
            "out",
            "evid",
            "dur",
            "addl",
            "ii",
            "input",
            "outeq",
            "cens",
            "c0",
            "c1",
            "c2",
            "c3",
            "diagnosis",
            "timezero");
    private static final List<String> COEFFICIENTS = List.of("c3", "c2", "c1", "c0");
    private static final double MISSING_OUT = -99;

    private final ImportContext session;

    PmetricsLayout(ImportContext session) {
        super(new Dialect(COLUMNS, "dose", "out", "dur", "input", "outeq"), session.model());
        this.session = session;
    }

    @Override
    Row.@Nullable Reading value(Row row, int event) {
        Row.Reading out = row.reading("out");
        if (event == SAMPLE
                && (!row.has("out") || (out != null && out.value() == MISSING_OUT))
                && row.cell("cens").matches("(?i)-?1|[ab]loq")) {
            row.problem("out", "a censored measurement needs its limit as the value");
        }
        return out == null || out.value() == MISSING_OUT ? null : out;
    }

    @Override
    @Nullable
    Double sd(Row row, String observable, double value) {
        if (COEFFICIENTS.stream().noneMatch(row::has)) {
            return null;
        }
        Observable declared = session.destination.model().model().observables().get(observable);
        if (declared != null && declared.logScale()) {
            row.problem(
                    "c0",
                    "C0 to C3 give an sd of the value, and the model's error is on the logarithm; leave them empty");
        }
        double sd = 0;
        for (String column : COEFFICIENTS) {
            if (session.header.has(column) && !row.has(column)) {
                row.problem(column, "give all of the row's coefficients, or none");
            }
            sd = sd * value + Objects.requireNonNullElse(row.number(column), 0.0);
        }
        return sd;
    }

    @Override
    @Nullable
    Double duration(Row row, double amount) {
        Double duration = row.number("dur");
        return duration == null || duration == 0 ? null : duration;
    }

    @Override
    Patient.Given repeated(Row row, Patient.Given dose, int additional, double interval) {
        if (additional >= 0) {
            return series(dose, dose.time(), additional, interval, false);
        }
        ImportOptions.Addl meaning =
                additional == -1 ? session.options.addlMinusOne() : ImportOptions.Addl.EARLIER_DOSE;
        if (meaning == null) {
            row.problem(
                    "addl",
                    "ADDL = -1 is steady state in Pmetrics' manual and one earlier dose in its engine; add ?addlMinusOne=STEADY_STATE or ?addlMinusOne=EARLIER_DOSE");
        }
        if (meaning != ImportOptions.Addl.EARLIER_DOSE) {
            return series(dose, dose.time(), 0, interval, true);
        }
        row.warn(WarningCode.EARLIER_DOSES, "a negative ADDL was read as so many doses before the row's own");
        return series(dose, dose.time() + additional * interval, -additional, interval, false);
    }
}
