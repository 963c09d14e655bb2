package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the layouts of Pmetrics and NONMEM share: a row is one event, and a patient's rows are in order. */
abstract class EventLayout implements Layout {
    static final int SAMPLE = 0;
    static final int DOSE = 1;
    static final int OTHER = 2;
    static final int RESET = 3;
    static final int RESET_AND_DOSE = 4;

    /** A layout's names for the same things. */
    record Dialect(
            List<String> columns, String amount, String value, String duration, String input, String observable) {}

    private final Dialect dialect;
    private final Set<String> columns;
    private final Aliases inputs;
    private final Aliases observables;

    EventLayout(Dialect dialect, ModelSpec model) {
        this.dialect = dialect;
        this.columns = Set.copyOf(dialect.columns());
        this.inputs = Aliases.ofInputs(dialect.input(), model);
        this.observables = Aliases.ofObservables(dialect.observable(), model);
    }

    /** The row's measured value, or null where this layout says that it has none. */
    abstract Row.@Nullable Reading value(Row row, int event);

    abstract @Nullable Double sd(Row row, String observable, double value);

    abstract @Nullable Double duration(Row row, double amount);

    /** The dose with what ADDL, II and SS make of it. */
    abstract Patient.Given repeated(Row row, Patient.Given dose, int additional, double interval);

    @Override
    public Set<String> columns() {
        return columns;
    }

    @Override
    public String patientColumn() {
        return "id";
    }

    @Override
    public String columnOf(String field) {
        return switch (field) {
            case "duration" -> dialect.duration();
            case "input" -> dialect.input();
            case "observable" -> dialect.observable();
            case "count" -> "addl";
            case "interval" -> "ii";
            case "steadyState" -> "ss";
            case "sd" -> "c0";
            default -> field;
        };
    }

    @Override
    public boolean isComment(Line line) {
        return line.cells().get(0).startsWith("#") && !line.cells().get(0).matches("#[A-Z/0]++[!?]|#N/A");
    }

    /** Ids are numbers in these layouts, so 1.0 is patient 1. */
    @Override
    public String patientOf(Row row) {
        String id = Objects.requireNonNull(row.label("id"));
        if (!Cells.isReshapedNumber(row.cell("id")) || id.length() > 30) {
            return id;
        }
        BigDecimal number = new BigDecimal(id.replace(',', '.'));
        if (number.scale() < 0) {
            row.problem("id", "a program has rewritten this id as a number and dropped digits; restore it");
        }
        return number.stripTrailingZeros().toPlainString();
    }

    @Override
    public @Nullable Double read(Row row, PatientDraft patient) {
        if (!row.has("time")) {
            row.problem("time", "a value is required");
        }
        Double written = patient.calendar.read(row);
        Double amount = row.number(dialect.amount());
        boolean dosed = amount != null && amount != 0;
        Integer stated = row.whole("evid");
        int event = stated != null ? stated : dosed ? DOSE : SAMPLE;
        if (event < SAMPLE || event > RESET_AND_DOSE) {
            row.problem("evid", "EVID " + event + " is not supported; use 0 to 4");
            return null;
        }
        Row.Reading value = value(row, event);
        if (written == null) {
            return null;
        }
        boolean doses = event == DOSE || event == RESET_AND_DOSE;
        double time = patient.occasions.place(row, written, event);
        if (value != null && event == SAMPLE) {
            sample(row, time, value, patient);
        } else if (value != null) {
            row.problem(
                    dialect.value(),
                    (doses ? "the row holds a dose too" : "a row with EVID " + event + " holds no measurement")
                            + "; leave this cell empty, or give the measurement a row of its own");
        } else if (event == SAMPLE && !dosed) {
            row.skip("there is neither a dose nor a measurement");
        }
        if (doses && amount != null) {
            dose(row, time, amount, patient);
        } else if (doses && !row.has(dialect.amount())) {
            row.problem(dialect.amount(), "a dose needs its amount");
        } else if (dosed) {
            row.problem(
                    dialect.amount(),
                    "a row with EVID " + event
                            + " holds no dose; leave this cell empty, or give the dose a row of its own");
        }
        return patient.occasions.covariateTime(time);
    }

    private void sample(Row row, double time, Row.Reading value, PatientDraft patient) {
        String observable = observables.nameIn(row);
        if (observable != null) {
            patient.occasions.sample(row, time);
            patient.add(
                    row,
                    dialect.value(),
                    new Patient.Measured(
                            time,
                            observable,
                            value.value(),
                            row.unit(dialect.value(), null),
                            sd(row, observable, value.value()),
                            censoring(row, value)));
        }
    }

    private static @Nullable Censoring censoring(Row row, Row.Reading value) {
        if (!row.has("cens")) {
            return value.censored();
        }
        int code = switch (row.cell("cens").toLowerCase(Locale.ROOT)) {
            case "bloq" -> 1;
            case "aloq" -> -1;
            case "none" -> 0;
            default -> Objects.requireNonNullElse(row.whole("cens"), 0);
        };
        Censoring side = code == 1 ? Censoring.BELOW : code == -1 ? Censoring.ABOVE : null;
        if (Math.abs(code) > 1 || (value.censored() != null && value.censored() != side)) {
            row.problem("cens", "write 1 (below), -1 (above) or 0, in agreement with any < or > in the value");
        }
        return side;
    }

    private void dose(Row row, double time, double amount, PatientDraft patient) {
        String input = inputs.nameIn(row);
        Double duration = duration(row, amount);
        int additional = Objects.requireNonNullElse(row.whole("addl"), 0);
        double interval = Objects.requireNonNullElse(row.number("ii"), 0.0);
        if (additional != 0 && !(interval > 0)) {
            row.problem(row.session().header.has("ii") ? "ii" : "addl", "ADDL needs an interval II above 0");
        } else if (input != null) {
            Patient.Given dose = repeated(
                    row,
                    new Patient.Given(
                            time, input, amount, row.unit(dialect.amount(), null), duration, null, null, null),
                    additional,
                    interval);
            if (interval != 0 && dose.interval() == null) {
                row.warn(WarningCode.INTERVAL_UNUSED, "II without ADDL repeats nothing, so one dose was read");
            }
            patient.occasions.dose(row, dose.time());
            patient.add(row, dialect.amount(), dose);
        }
    }

    /** The dose at {@code time} with {@code additional} more after it. */
    static Patient.Given series(Patient.Given dose, double time, int additional, double interval, boolean steadyState) {
        return new Patient.Given(
                time,
                dose.input(),
                dose.amount(),
                dose.unit(),
                dose.duration(),
                additional > 0 ? additional + 1 : null,
                additional > 0 || steadyState ? interval : null,
                steadyState);
    }
}
