package dev.priory.population.table;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.table.Sightings.Sighting;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers one patient's rows, and remembers which cell each record came from. */
final class PatientDraft {
    private static final Pattern RECORD =
            Pattern.compile("(measurements|doses|covariateChanges|resets)\\[(\\d+)]\\.?(\\w*)");

    private record Entry<T>(long row, String column, T record) {}

    final Calendar calendar = new Calendar();
    final Occasions occasions = new Occasions(this);

    private final long firstRow;
    private final ImportContext session;
    private final List<Entry<Patient.Measured>> measurements = new ArrayList<>();
    private final List<Entry<Patient.Given>> doses = new ArrayList<>();
    private final List<Entry<CovariateChange>> changes = new ArrayList<>();
    private final List<Entry<Double>> resets = new ArrayList<>();
    private final Map<String, Double> covariates = new TreeMap<>();
    private final Map<String, Sightings> sightings = new TreeMap<>();
    private @Nullable String diagnosis;

    PatientDraft(Row first) {
        this.firstRow = first.number();
        this.session = first.session();
    }

    void add(Row row, String column, Patient.Measured measurement) {
        calendar.requirePrecise(row, measurement.time());
        measurements.add(entry(row.number(), column, measurement));
    }

    void add(Row row, String column, Patient.Given dose) {
        if (calendar.isDated() && row.cell("addl").startsWith("-") && dose.steadyState() == null) {
            row.problem("addl", "earlier doses need times that are numbers; give the date of the first dose instead");
            return;
        }
        calendar.requirePrecise(row, dose.time());
        doses.add(entry(row.number(), column, dose));
    }

    void reset(Row row, double time) {
        calendar.requirePrecise(row, time);
        resets.add(entry(row.number(), "time", time));
    }

    void moveLastReset(double time) {
        Entry<Double> last = resets.remove(resets.size() - 1);
        resets.add(new Entry<>(last.row(), last.column(), time));
    }

    private <T> Entry<T> entry(long row, String column, T record) {
        session.countRecord();
        return new Entry<>(row, column, record);
    }

    void diagnosis(Row row) {
        diagnosis = row.has("diagnosis") ? agree(row, "diagnosis", diagnosis, row.label("diagnosis")) : diagnosis;
    }

    /** A row that is about this covariate: a change, or without a time the starting value. */
    void stateCovariate(Row row, @Nullable Double time, String name, double value) {
        if (time == null) {
            agree(row, "value", covariates.put(name, value), value);
        } else {
            changes.add(entry(row.number(), "value", new CovariateChange(time, name, value)));
        }
    }

    /** A cell of a covariate's column. A row without a time counts as the earliest. */
    void seeCovariate(Row row, @Nullable Double time, String name, double value) {
        session.countCovariateCell();
        sightings
                .computeIfAbsent(name, n -> new Sightings())
                .add(row.number(), time == null ? Double.NEGATIVE_INFINITY : time, value);
    }

    /** The patient, whose faults by the model's rules are reported at their cells. */
    Patient finish(String id, Layout layout) {
        DoubleUnaryOperator time;
        try {
            time = calendar.settle(id, records(doses, dose -> dose), session);
        } catch (UnreadableException e) {
            session.findings.problem(firstRow, session.header.written("time"), "patient " + id + ": " + e.reason());
            return Patient.EMPTY;
        }
        changes.replaceAll(e -> new Entry<>(
                e.row(),
                e.column(),
                new CovariateChange(
                        time.applyAsDouble(e.record().time()),
                        e.record().covariate(),
                        e.record().value())));
        sightings.forEach((name, seen) ->
                settle(name, layout instanceof NonmemLayout ? lastOfEachTime(seen.inOrder(time)) : seen.inOrder(time)));
        var patient = new Patient(
                diagnosis,
                calendar.timeZero(),
                covariates,
                records(changes, change -> change),
                records(measurements, m -> m.at(time.applyAsDouble(m.time()))),
                records(doses, d -> d.at(time.applyAsDouble(d.time()))),
                records(resets, time::applyAsDouble));
        try {
            Subjects.of(id, patient, session.destination.model());
        } catch (InvalidInputException e) {
            e.problems().forEach(problem -> report(id, problem, layout));
        }
        warnOfRepeats(patient.measurements(), measurements);
        warnOfRepeats(patient.doses(), doses);
        checkClockChanges(patient);
        return patient.sorted();
    }

    private void checkClockChanges(Patient patient) {
        OffsetDateTime zero = patient.timeZero();
        for (int i = 0; zero != null && i < doses.size(); i++) {
            Patient.Given series = patient.doses().get(i);
            if (series.count() == null
                    || !calendar.hasTimeOfDay(doses.get(i).record().time())) {
                continue;
            }
            var clocks = new ClockChanges(session.destination.axis(), zero);
            if (!clocks.fallWithin(series)) {
                continue;
            }
            if (patient.measurements().stream().anyMatch(m -> clocks.reorder(series, m.time()))) {
                session.findings.problem(
                        doses.get(i).row(),
                        session.header.written("time"),
                        "the clocks change during these doses, so a sample could lie before or after one of them; start a new row at the first dose after the change");
            } else {
                session.findings.warn(
                        WarningCode.CLOCKS_CHANGE,
                        "the clocks change during a series of doses, whose interval was read as elapsed time, in these rows",
                        doses.get(i).row());
            }
        }
    }

    private static <T> List<T> records(List<Entry<T>> entries, UnaryOperator<T> placed) {
        return entries.stream().map(Entry::record).map(placed).toList();
    }

    private <T> void warnOfRepeats(List<T> records, List<Entry<T>> entries) {
        var seen = new HashSet<T>();
        for (int i = 0; i < records.size(); i++) {
            if (!seen.add(records.get(i))) {
                session.findings.warn(
                        WarningCode.ROWS_REPEATED,
                        "a measurement or dose equals an earlier one, and both count, in these rows",
                        entries.get(i).row());
            }
        }
    }

    private void report(String id, Problem problem, Layout layout) {
        Matcher at = RECORD.matcher(problem.location());
        if (!at.matches()) {
            session.findings.problem(
                    firstRow, "", "patient " + id + ", " + problem.location() + ": " + problem.message());
            return;
        }
        List<? extends Entry<?>> entries = switch (at.group(1)) {
            case "measurements" -> measurements;
            case "doses" -> doses;
            case "resets" -> resets;
            default -> changes;
        };
        Entry<?> entry = entries.get(Integer.parseInt(at.group(2)));
        Header header = session.header;
        String field = at.group(3);
        String message = "patient " + id + ": " + problem.message();
        if (field.equals("unit") && header.unit(entry.column()) != null) {
            session.headerProblem(entry.column(), problem.message());
            return;
        }
        String column = field.equals("value") || field.equals("amount") || !header.has(layout.columnOf(field))
                ? entry.column()
                : layout.columnOf(field);
        session.findings.problem(entry.row(), header.written(column), message);
    }

    /** In NONMEM a row follows the one above it, even at the same time. */
    private List<Sighting> lastOfEachTime(List<Sighting> seen) {
        var kept = new ArrayList<Sighting>();
        for (int i = 0; i < seen.size(); i++) {
            Sighting now = seen.get(i);
            if (i + 1 == seen.size() || seen.get(i + 1).time() != now.time()) {
                kept.add(now);
            } else if (seen.get(i + 1).value() != now.value()) {
                session.findings.warn(
                        WarningCode.COVARIATE_OVERRIDDEN,
                        "a later row gives a covariate another value for the same time, which holds in place of that in these rows",
                        now.row());
            }
        }
        return kept;
    }

    /** The earliest value is the starting one. A repeated value is no change, but it is a point to interpolate from. */
    private void settle(String name, List<Sighting> seen) {
        String column = Header.key(name);
        double first = seen.get(0).value();
        Double stated = covariates.put(name, first);
        if (stated != null && stated != first) {
            session.findings.problem(
                    seen.get(0).row(),
                    session.header.written(column),
                    "another row gives this patient the starting value " + stated);
        }
        CovariateSpec spec =
                Objects.requireNonNull(session.model().covariates()).get(name);
        boolean keepAll = spec != null
                && Boolean.TRUE.equals(spec.interpolate())
                && seen.stream().anyMatch(s -> s.value() != first);
        Sighting previous = null;
        for (Sighting now : seen) {
            boolean differs = previous != null && now.value() != previous.value();
            if (previous != null && now.time() == previous.time()) {
                if (differs) {
                    session.findings.problem(
                            now.row(),
                            session.header.written(column),
                            "row " + previous.row() + " gives another value for the same time");
                }
            } else if (Double.isFinite(now.time()) && (keepAll || differs)) {
                changes.add(entry(now.row(), column, new CovariateChange(now.time(), name, now.value())));
            }
            previous = now;
        }
    }

    static <T> @Nullable T agree(Row row, String column, @Nullable T known, @Nullable T value) {
        if (known != null && value != null && !known.equals(value)) {
            row.problem(column, "an earlier row of this patient says '" + known + "'");
        }
        return known == null ? value : known;
    }
}
