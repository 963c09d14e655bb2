package dev.priory.population.table;

import dev.priory.population.records.Patient;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** NONMEM's layout, which is Monolix's too. A zero in it often stands for no value. */
final class NonmemLayout extends EventLayout {
    static final List<String> COLUMNS = List.of(
            "id",
            "time",
            "amt",
            "dv",
            "evid",
            "mdv",
            "cmt",
            "rate",
            "addl",
            "ii",
            "ss",
            "cens",
            "diagnosis",
            "timezero");

    private final boolean hasCommentColumn;
    private final Aliases inputs;
    private final Aliases inputCompartments;
    private final Aliases observables;
    private final Aliases observedCompartments;

    NonmemLayout(ImportContext session) {
        super(session);
        hasCommentColumn = session.header.position("c") == 0;
        inputs = Aliases.ofInputs(session.model());
        inputCompartments = Aliases.ofInputCompartments(session.model());
        observables = Aliases.ofObservables(session.model());
        observedCompartments = Aliases.ofObservedCompartments(session.model());
    }

    /** A first column named C marks the rows that NONMEM is told to ignore. */
    @Override
    public boolean isComment(Line line) {
        return super.isComment(line) || (hasCommentColumn && line.cells().get(0).startsWith("C"));
    }

    @Override
    boolean isMissing(Row row, int event) {
        Integer missing = row.whole("mdv");
        if (missing != null && missing != 0 && missing != 1) {
            row.problem("mdv", "MDV " + missing + " is not supported; use 0 or 1");
        }
        if (event == OTHER && row.cell("cmt").startsWith("-")) {
            row.problem("cmt", "a negative CMT turns a compartment off, which is not supported");
        }
        if (missing != null && missing == 1) {
            if (event == SAMPLE && row.cell("cens").matches("-?1")) {
                row.problem("mdv", "the row is both censored and missing; set MDV or CENS to 0");
            }
            return true;
        }
        if (event == SAMPLE && missing != null && !row.has("dv") && !Censorings.marks(row, "dv")) {
            row.problem("dv", "DV is missing in a row that MDV calls a measurement; give the value, or set MDV to 1");
        }
        return false;
    }

    /** Where a dose only labels each row, a 0 beside it is a value like any other. */
    @Override
    Row.@Nullable Reading value(Row row, int event) {
        Row.Reading value = Censorings.written(row, "dv");
        boolean sample = event == SAMPLE
                || (!row.has("evid") && session.options.repeatedDose() == ImportOptions.RepeatedDose.ONCE_AT_ZERO);
        return value != null && !sample && value.value() == 0 ? null : value;
    }

    @Override
    @Nullable
    String observable(Row row) {
        return nameIn(row, row.column(Role.OBSERVABLE), observables, observedCompartments);
    }

    @Override
    @Nullable
    String input(Row row) {
        return nameIn(row, row.column(Role.INPUT), inputs, inputCompartments);
    }

    /** DVID or ADM decides, unless the model has numbers for CMT alone. */
    private static @Nullable String nameIn(Row row, String column, Aliases aliases, Aliases compartments) {
        boolean byCompartment = !row.has(column)
                || (row.has("cmt")
                        && compartments.areGiven()
                        && !aliases.areGiven()
                        && Numbers.DECIMAL.matcher(row.cell(column)).matches());
        return byCompartment ? compartments.nameIn(row, "cmt") : aliases.nameIn(row, column);
    }

    @Override
    @Nullable
    Double sd(Row row, String observable, double value) {
        return null;
    }

    @Override
    Patient.Given repeated(Row row, Patient.Given dose, int additional, double interval, boolean steadyState) {
        if (additional < 0) {
            row.problem("addl", "ADDL must be 0 or more");
        }
        return series(dose, dose.time(), additional, interval, steadyState);
    }
}
