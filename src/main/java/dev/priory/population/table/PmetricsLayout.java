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

    private final Aliases inputs;
    private final Aliases observables;

    PmetricsLayout(ImportContext session) {
        super(session);
        inputs = Aliases.ofInputs(session.model(), "input", "adm");
        observables = Aliases.ofObservables(session.model(), "outeq", "dvid");
    }

    @Override
    boolean isMissing(Row row, int event) {
        return false;
    }

    @Override
    Row.@Nullable Reading value(Row row, int event) {
        Row.Reading out = Censorings.written(row, "out");
        return out == null || out.value() == MISSING_OUT ? null : out;
    }

    @Override
    @Nullable
    String observable(Row row) {
        return observables.nameIn(row, "outeq");
    }

    @Override
    @Nullable
    String input(Row row) {
        return inputs.nameIn(row, "input");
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
    Patient.Given repeated(Row row, Patient.Given dose, int additional, double interval, boolean steadyState) {
        if (additional >= 0) {
            return series(dose, dose.time(), additional, interval, steadyState);
        }
        if (steadyState) {
            row.problem("addl", "a dose at steady state has all earlier doses already; ADDL must be 0 or more");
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
