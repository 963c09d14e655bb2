package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the layouts of Pmetrics and NONMEM share: a row is one event, and a patient's rows are in order. */
abstract class EventLayout implements Layout {
    static final int SAMPLE = 0;
    static final int DOSE = 1;
    static final int OTHER = 2;
    static final int RESET = 3;
    static final int RESET_AND_DOSE = 4;

    final ImportContext session;

    private final String amountColumn;
    private final String valueColumn;
    private long valuesBesideDoses;
    private long valuesCarried;
    private @Nullable Row firstCarried;

    EventLayout(ImportContext session) {
        this.session = session;
        amountColumn = session.header.key(Role.AMOUNT);
        valueColumn = session.header.key(Role.VALUE);
    }

    /** Whether the row says that its value is not to be used. */
    abstract boolean isMissing(Row row, int event);

    /** The row's measured value, or null where this layout says that it has none. */
    abstract Row.@Nullable Reading value(Row row, int event);

    abstract @Nullable String observable(Row row);

    abstract @Nullable String input(Row row);

    abstract @Nullable Double sd(Row row, String observable, double value);

    /** The dose with what ADDL, II and SS make of it. */
    abstract Patient.Given repeated(Row row, Patient.Given dose, int additional, double interval, boolean steadyState);

    @Override
    public String columnOf(String field) {
        Header header = session.header;
        return switch (field) {
            case "duration" -> header.key(header.has(Role.DURATION) ? Role.DURATION : Role.RATE);
            case "input" -> header.has(Role.INPUT) ? header.key(Role.INPUT) : "cmt";
            case "observable" -> header.has(Role.OBSERVABLE) ? header.key(Role.OBSERVABLE) : "cmt";
            case "count" -> "addl";
            case "interval" -> "ii";
            case "steadyState" -> header.key(Role.STEADY_STATE);
            case "unit" -> header.key(Role.UNIT);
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
        Double amount = row.number(amountColumn);
        Integer stated = row.whole("evid");
        boolean constant = (stated == null || stated == DOSE || stated == RESET_AND_DOSE)
                && Infusions.isConstant(row, amountColumn);
        amount = constant ? Double.valueOf(0) : amount;
        boolean dosed = constant || (amount != null && amount != 0);
        int event = stated == null ? (dosed ? DOSE : SAMPLE) : compartmentIn(stated) > 0 ? DOSE : stated;
        if (event < SAMPLE || event > RESET_AND_DOSE) {
            row.problem("evid", "EVID " + event + " is not supported; use 0 to 4, with RATE for an infusion");
            return null;
        }
        boolean missing = isMissing(row, event);
        Row.Reading value = missing ? null : value(row, event);
        if (written == null) {
            return null;
        }
        boolean doses = event == DOSE || event == RESET_AND_DOSE;
        double time = patient.occasions.place(row, written, event);
        if (event == SAMPLE && !missing && (value != null || Censorings.marks(row, valueColumn))) {
            sample(row, time, value, patient);
        } else if (event == SAMPLE
                && (!dosed || session.options.repeatedDose() == ImportOptions.RepeatedDose.BY_EVID)) {
            row.skip(
                    missing && row.has(valueColumn)
                            ? "MDV marks the value as missing"
                            : "there is neither a dose nor a measurement");
        } else if (value != null && stated != null) {
            passOver(row, event);
        } else if (event == DOSE
                && stated == null
                && !missing
                && (value != null || Censorings.sideNamedBy(row.cell(valueColumn)) != null)) {
            sampleBesideDose(row, time, value, patient);
        }
        if (doses
                && stated != null
                && written != 0
                && session.options.repeatedDose() == ImportOptions.RepeatedDose.ONCE_AT_ZERO) {
            row.problem(
                    "evid",
                    "this says that a dose was given after time 0; use ?repeatedDose=BY_EVID, or add ?ignore=EVID if it was not");
        } else if (doses && amount != null) {
            dose(row, time, amount, stated == null ? 0 : compartmentIn(stated), patient);
        } else if (doses && !row.has(amountColumn)) {
            row.problem(
                    amountColumn, "a dose needs its amount, in the column " + Role.AMOUNT.nameIn(session.header.kind));
        } else if (dosed && session.options.repeatedDose() != ImportOptions.RepeatedDose.BY_EVID) {
            row.problem(
                    amountColumn,
                    "a row with EVID " + event
                            + " holds no dose; give the dose a row of its own, or add ?repeatedDose=BY_EVID if the amount only repeats an earlier one");
        }
        return patient.occasions.covariateTime(time);
    }

    /** rxode2 once wrote a bolus into compartment n as EVID 100 n + 1. 0 for any other code. */
    private static int compartmentIn(int evid) {
        return evid > 100 && evid < 10_000 && evid % 100 == 1 ? evid / 100 : 0;
    }

    private void passOver(Row row, int event) {
        if (row.cell("mdv").equals("0")) {
            row.problem(
                    valueColumn,
                    "a row with EVID " + event
                            + " holds no measurement, and MDV says that this one does; set MDV to 1, or give the measurement a row of its own");
        } else {
            row.warn(WarningCode.VALUE_IN_DOSE_ROW, "a value was not read, since EVID says that its row is no sample");
        }
    }

    /** Without EVID nothing says that a dose's row is no sample. */
    private void sampleBesideDose(Row row, double time, Row.@Nullable Reading value, PatientDraft patient) {
        if (value != null && value.value() == 0 && session.options.repeatedDose() == null) {
            row.problem(
                    valueColumn,
                    "the row holds a dose too, so this 0 could be a value or stand for none; leave this cell empty, or add ?repeatedDose=EVERY_ROW if it is a value");
            return;
        }
        row.forbid("the unit could be the value's or the amount's; give each a row of its own", row.column(Role.UNIT));
        if (session.options.repeatedDose() == null) {
            valuesBesideDoses++;
            if (value != null && patient.lastValueIs(value.value())) {
                valuesCarried++;
                firstCarried = Objects.requireNonNullElse(firstCarried, row);
            }
            row.warn(
                    WarningCode.VALUE_IN_DOSE_ROW,
                    "a value beside a dose was read as a sample just before it, where NONMEM would pass over it");
        }
        sample(row, time, value, patient);
    }

    @Override
    public void finish() {
        if (firstCarried != null && 2 * valuesCarried >= valuesBesideDoses) {
            firstCarried.problem(
                    valueColumn,
                    "the values beside doses repeat those above them, as if carried down the column; empty them or add a column EVID, or add ?repeatedDose=EVERY_ROW if they were measured");
        }
    }

    private void sample(Row row, double time, Row.@Nullable Reading written, PatientDraft patient) {
        String observable = session.header.observable == null ? observable(row) : session.header.observable;
        if (observable == null) {
            return;
        }
        String unit = row.unit(valueColumn, row.text(row.column(Role.UNIT)));
        Row.Reading value = session.censorings.of(row, valueColumn, written, observable, unit);
        if (value != null) {
            patient.occasions.sample(row, time);
            patient.add(
                    row,
                    valueColumn,
                    new Patient.Measured(
                            time,
                            observable,
                            value.value(),
                            unit,
                            sd(row, observable, value.value()),
                            value.censored()));
        }
    }

    private void dose(Row row, double time, double amount, int compartment, PatientDraft patient) {
        String input = compartment > 0 && !row.has("cmt")
                ? Aliases.ofInputCompartments(session.model()).nameOf(compartment, row, "evid")
                : input(row);
        if (compartment > 0) {
            row.warn(
                    WarningCode.EVID_TRANSLATED,
                    "EVID 100 n + 1 was read as a dose into compartment n, as rxode2 once wrote it");
            if (row.has("cmt") && !row.cell("cmt").equals(String.valueOf(compartment))) {
                row.problem(
                        "evid",
                        "this means a dose into compartment " + compartment + ", and CMT says otherwise; write 1");
            }
        }
        Infusions.Length length = Infusions.of(row, amount, input, Infusions.isConstant(row, amountColumn));
        int additional = Objects.requireNonNullElse(row.whole("addl"), 0);
        double interval = Objects.requireNonNullElse(row.number("ii"), 0.0);
        int steady = Objects.requireNonNullElse(row.whole(row.column(Role.STEADY_STATE)), 0);
        if (steady < 0 || steady > 2) {
            row.problem(row.column(Role.STEADY_STATE), "SS = " + steady + " is not supported; use 0, 1 or 2");
        }
        if (additional != 0 && !(interval > 0)) {
            row.problem(row.session().header.has("ii") ? "ii" : "addl", "ADDL needs an interval II above 0");
        } else if (input != null) {
            String unit = row.unit(amountColumn, row.text(row.column(Role.UNIT)));
            Patient.Given dose = repeated(
                            row,
                            new Patient.Given(
                                    time, input, amount, unit, length.duration(), null, null, null, length.rate()),
                            additional,
                            interval,
                            steady > 0)
                    .adding(steady == 2);
            if (interval != 0 && dose.interval() == null) {
                row.warn(WarningCode.INTERVAL_UNUSED, "II without ADDL repeats nothing, so one dose was read");
            }
            if (steady == 1 && patient.occasions.followsDoseAt(time)) {
                row.warn(
                        WarningCode.DOSE_BEFORE_STEADY_STATE,
                        "a dose with SS = 1 follows another of the same time, and both count. In NONMEM it would undo that one; remove it if that is meant");
            }
            patient.occasions.dose(row, dose.time());
            patient.add(row, amountColumn, dose);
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
                steadyState,
                dose.rate());
    }
}
