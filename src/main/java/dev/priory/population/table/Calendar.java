package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one patient's times, which are all numbers or all dates. A date has no model time until time zero is known, so
 * until then its position in a list stands in for one.
 */
final class Calendar {
    private static final Pattern PACKED_DATE = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d(\\d{4}|\\d{6})?");

    private static final Pattern PACKED_CLOCK = Pattern.compile("0\\d[0-5]\\d");

    private final List<Moment> moments = new ArrayList<>();
    private boolean numbered;
    private @Nullable OffsetDateTime timeZero;
    private String timeZeroCell = "";

    boolean isDated() {
        return !moments.isEmpty();
    }

    @Nullable
    OffsetDateTime timeZero() {
        return timeZero;
    }

    /** The row's time, or what stands in for it. */
    @Nullable
    Double read(Row row) {
        readTimeZero(row);
        String cell = row.cell("time");
        if (!row.has("time")) {
            return null;
        }
        if (PACKED_DATE.matcher(cell).matches()) {
            row.problem(
                    "time",
                    "'" + cell + "' could be a date or a number; write it like 2026-03-02, or with a decimal mark");
            return null;
        }
        if (PACKED_CLOCK.matcher(cell).matches()) {
            row.problem(
                    "time",
                    "'" + cell
                            + "' could be a time of day or a number; write it like 2026-03-02 08:00, or without the leading 0");
            return null;
        }
        boolean number = Numbers.DECIMAL.matcher(cell.replace('\u2212', '-')).matches();
        Moment moment =
                number ? null : row.attempt("time", () -> row.session().dates.parse(cell));
        if (number ? isDated() : moment != null && numbered) {
            row.problem("time", "this patient's times mix numbers and dates");
            return null;
        }
        if (moment != null) {
            moments.add(moment);
            return moments.size() - 1.0;
        }
        numbered |= number;
        if (number) {
            row.session().dates.seeNumber(row);
        }
        Double time = number ? row.number("time") : null;
        if (time != null && !Double.isFinite(time)) {
            row.problem("time", "this time is too large");
            return null;
        }
        return time;
    }

    private void readTimeZero(Row row) {
        String cell = row.cell("timezero");
        if (row.has("timezero") && !cell.equals(timeZeroCell)) {
            Moment moment = row.attempt("timezero", () -> row.session().dates.parse(cell));
            if (moment != null && moment.wholeDay() && row.session().model().timeUnit() != null) {
                moment = row.attempt(
                        "timezero",
                        () -> row.session()
                                .destination
                                .axis()
                                .requirePrecise(row.session().dates.parse(cell)));
            }
            timeZero = PatientDraft.agree(row, "timezero", timeZero, moment == null ? null : moment.start());
            timeZeroCell = cell;
        }
    }

    /** Samples and doses need a time of day unless the model counts in days. Covariates do not. */
    void requirePrecise(Row row, double time) {
        if (isDated()) {
            row.attempt("time", () -> row.session().destination.axis().requirePrecise(moments.get((int) time)));
        }
    }

    /** What orders the times that {@link #read} gave, before time zero is known. */
    double order(double time) {
        if (!isDated()) {
            return time;
        }
        if (time < 0 || time >= moments.size()) {
            return Double.NaN;
        }
        OffsetDateTime start = moments.get((int) time).start();
        return start.toEpochSecond() + start.getNano() / 1e9;
    }

    boolean hasTimeOfDay(double time) {
        return isDated() && !moments.get((int) time).wholeDay();
    }

    /** Settles time zero, and returns the map from what {@link #read} gave to model time. */
    DoubleUnaryOperator settle(String id, List<Patient.Given> doses, ImportContext session) {
        if (!isDated()) {
            return DoubleUnaryOperator.identity();
        }
        if (timeZero == null) {
            timeZero = session.destination.storedTimeZeros().get().get(id);
        }
        OffsetDateTime zero = timeZero == null ? firstDose(id, doses, session) : timeZero;
        timeZero = zero;
        TimeAxis axis = session.destination.axis();
        double[] times = moments.stream()
                .mapToDouble(moment -> axis.timeOf(moment, zero))
                .toArray();
        // What stands just before a position stands just before its time.
        return index -> Double.isFinite(index)
                ? times[(int) Math.rint(index)] - (index == Math.rint(index) ? 0 : Occasions.GAP)
                : index;
    }

    /** Only a model that rests until it is dosed may start at any moment. */
    private OffsetDateTime firstDose(String id, List<Patient.Given> doses, ImportContext session) {
        if (!Subjects.restsUntilDosed(session.destination.model().model())) {
            throw new UnreadableException(
                    "dates need the moment at which this model's time starts; add the column timeZero");
        }
        session.findings.warn(
                WarningCode.TIME_ZERO_ASSUMED,
                "without a timeZero, time counts from the first dose, or else the first row, of these patients",
                id);
        Stream<Moment> candidates =
                doses.isEmpty() ? moments.stream() : doses.stream().map(dose -> moments.get((int) dose.time()));
        return candidates.map(Moment::start).min(OffsetDateTime.timeLineOrder()).orElseThrow();
    }
}
