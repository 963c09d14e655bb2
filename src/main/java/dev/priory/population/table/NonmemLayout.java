package dev.priory.population.table;

import dev.priory.population.records.Patient;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** NONMEM's layout. A zero in it often stands for no value. */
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

    NonmemLayout(ImportContext session) {
        super(new Dialect(COLUMNS, "amt", "dv", "rate", "cmt", "cmt"), session.model());
        hasCommentColumn = session.header.position("c") == 0;
    }

    /** A first column named C marks the rows that NONMEM is told to ignore. */
    @Override
    public boolean isComment(Line line) {
        return super.isComment(line) || (hasCommentColumn && line.cells().get(0).startsWith("C"));
    }

    @Override
    Row.@Nullable Reading value(Row row, int event) {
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
            return null;
        }
        if (event == SAMPLE
                && !row.has("dv")
                && (missing != null || row.cell("cens").matches("-?1"))) {
            row.problem(
                    "dv",
                    "DV is missing in a row that MDV or CENS calls a measurement; give the value, or set MDV to 1");
        }
        Row.Reading value = row.reading("dv");
        return value != null && event != SAMPLE && value.value() == 0 ? null : value;
    }

    @Override
    @Nullable
    Double sd(Row row, String observable, double value) {
        return null;
    }

    @Override
    @Nullable
    Double duration(Row row, double amount) {
        double rate = Objects.requireNonNullElse(row.number("rate"), 0.0);
        if (rate < 0) {
            row.problem(
                    "rate",
                    "RATE = " + Cells.format(rate)
                            + " is not supported: the model cannot estimate an infusion's rate (-1) or duration (-2); give the rate itself");
        } else if (rate > 0 && amount == 0) {
            row.problem(
                    "rate",
                    "a constant infusion without an amount is not supported; give AMT, and for steady state an II of AMT / RATE");
        }
        return rate > 0 ? amount / rate : null;
    }

    @Override
    Patient.Given repeated(Row row, Patient.Given dose, int additional, double interval) {
        int steady = Objects.requireNonNullElse(row.whole("ss"), 0);
        if (steady != 0 && steady != 1) {
            row.problem("ss", "SS = " + steady + " is not supported; use 0 or 1");
        }
        if (additional < 0) {
            row.problem("addl", "ADDL must be 0 or more");
        }
        return series(dose, dose.time(), additional, interval, steady == 1);
    }
}
