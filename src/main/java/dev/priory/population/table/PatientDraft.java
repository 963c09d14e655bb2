package dev.priory.population.table;

import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.UnreadableException;
import java.text.Normalizer;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers one patient's rows, and remembers which cell each record came from. */
final class PatientDraft {

    final Calendar calendar = new Calendar();
    final Occasions occasions = new Occasions(this);

    final long firstRow;

    private final Restarts restarts;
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
        this.restarts = new Restarts(session);
    }

    /** Notes the time of each of the patient's rows. */
    void see(Row row, double time) {
        if (!calendar.isDated()) {
            restarts.see(row, time);
        }
    }

    boolean lastValueIs(double value) {
        return !measurements.isEmpty()
                && measurements.get(measurements.size() - 1).record().value() == value;
    }

    void add(Row row, String column, Patient.Measured measurement) {
        calendar.requirePrecise(row, measurement.time());
        session.unread.see(row, measurement);
        measurements.add(entry(row.number(), column, measurement));
    }

    void add(Row row, String column, Patient.Given dose) {
        if (calendar.isDated() && row.cell("addl").startsWith("-") && dose.steadyState() == null) {
            row.problem("addl", "earlier doses need times that are numbers; give the date of the first dose instead");
            return;
        }
        calendar.requirePrecise(row, dose.time());
        session.unread.see(row, dose);
        doses.add(entry(row.number(), column, dose));
    }

    void reset(Row row, double time) {
        calendar.requirePrecise(row, time);
        resets.add(entry(row.number(), "time", time));
    }

    void moveLastReset(double time) {
        Entry<Double> last = resets.remove(resets.size() - 1);
        resets.add(last.with(time));
    }

    private <T> Entry<T> entry(long row, String column, T record) {
        session.countRecord();
        return new Entry<>(row, column, record);
    }

    void diagnosis(Row row) {
        String stated = row.has("diagnosis") ? row.label("diagnosis") : null;
        boolean sameLetters =
                diagnosis != null && stated != null && composed(diagnosis).equals(composed(stated));
        diagnosis = sameLetters ? diagnosis : agree(row, "diagnosis", diagnosis, stated);
    }

    private static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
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
            time = calendar.settle(id, records(doses), session);
        } catch (UnreadableException e) {
            session.findings.problem(firstRow, session.header.written("time"), "patient " + id + ": " + e.reason());
            return Patient.EMPTY;
        }
        Set<Long> dosesByTheClock = doses.stream()
                .filter(dose -> dose.record().count() != null
                        && calendar.hasTimeOfDay(dose.record().time()))
                .map(Entry::row)
                .collect(Collectors.toSet());
        move((row, written) -> time.applyAsDouble(written));
        settleCourses(id);
        var retimed = new HashSet<String>();
        sightings.forEach((name, seen) -> settle(name, seen.settle(name, session), retimed));
        var patient = new Patient(
                diagnosis,
                calendar.timeZero(),
                covariates,
                records(changes),
                records(measurements),
                records(doses),
                records(resets));
        try {
            warnOfTiming(Subjects.of(id, patient, session.destination.model()), retimed);
        } catch (InvalidInputException e) {
            var cells = new ProblemCells(
                    session,
                    firstRow,
                    sightings,
                    Map.of(
                            "measurements",
                            measurements,
                            "doses",
                            doses,
                            "resets",
                            resets,
                            "covariateChanges",
                            changes));
            e.problems().forEach(problem -> cells.report(id, problem, layout));
        }
        warnOfRepeats(patient.measurements(), measurements);
        warnOfRepeats(patient.doses(), doses);
        checkClockChanges(patient, dosesByTheClock);
        return patient.sorted();
    }

    private void move(TimeMap times) {
        measurements.replaceAll(
                e -> e.with(e.record().at(times.at(e.row(), e.record().time()))));
        doses.replaceAll(e -> e.with(e.record().at(times.at(e.row(), e.record().time()))));
        resets.replaceAll(e -> e.with(times.at(e.row(), e.record())));
        changes.replaceAll(e -> e.with(new CovariateChange(
                times.at(e.row(), e.record().time()),
                e.record().covariate(),
                e.record().value())));
        sightings.values().forEach(seen -> seen.move(times));
    }

    /** Decides which rows are doses, and where time starts again. */
    private void settleCourses(String id) {
        if (session.options.repeatedDose() == ImportOptions.RepeatedDose.ONCE_AT_ZERO) {
            if (!resets.isEmpty()) {
                session.findings.problem(
                        resets.get(0).row(),
                        "",
                        "with ?repeatedDose=ONCE_AT_ZERO only a column OCC can start a new course; remove this reset");
            }
            List<Entry<Patient.Given>> once = session.repeatedDoses.once(doses, measurements, restarts);
            doses.clear();
            doses.addAll(once);
        }
        session.repeatedDoses.see(id, doses, measurements);
        List<Restarts.Restart> later = restarts.settle(id, doses, measurements, !resets.isEmpty());
        if (later.isEmpty()) {
            occasions.warnOfBackwardRows(session.findings);
            return;
        }
        move(restarts::timeOf);
        for (Restarts.Restart restart : later) {
            resets.add(entry(restart.row(), "time", restart.reset()));
            sightings.values().forEach(seen -> seen.reachBackTo(restart));
        }
    }

    private void settle(String name, Sightings.History history, Set<String> retimed) {
        Double stated = covariates.put(name, history.first());
        if (stated != null && stated != history.first()) {
            session.findings.problem(
                    history.firstRow(),
                    session.header.written(Header.key(name)),
                    "another row gives this patient the starting value " + stated);
        }
        changes.addAll(history.changes());
        if (!history.arrivals().stream().allMatch(this::wipesWhatLedUpTo)) {
            retimed.add(name);
        }
    }

    private boolean wipesWhatLedUpTo(double time) {
        return resets.stream().anyMatch(reset -> reset.record() == time)
                && measurements.stream().noneMatch(m -> m.record().time() == time);
    }

    private void warnOfTiming(Subject subject, Set<String> retimed) {
        if (retimed.isEmpty()
                || session.header.kind != Header.Kind.NONMEM
                || session.options.covariateTiming() != null) {
            return;
        }
        if (session.destination.model().model().essential(subject.course()).covariateChanges().stream()
                .anyMatch(change -> retimed.contains(change.covariate()))) {
            session.findings.warn(
                    WarningCode.COVARIATE_TIMING,
                    "a covariate changes, and each value was taken to hold from its row on. In NONMEM it holds up to its row; add ?covariateTiming=UP_TO_ROW for that, or ?covariateTiming=FROM_ROW to keep this reading. The patients are",
                    subject.id());
        }
    }

    private void checkClockChanges(Patient patient, Set<Long> rows) {
        OffsetDateTime zero = patient.timeZero();
        for (int i = 0; zero != null && i < doses.size(); i++) {
            Patient.Given series = patient.doses().get(i);
            if (series.count() == null || !rows.contains(doses.get(i).row())) {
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

    private static <T> List<T> records(List<Entry<T>> entries) {
        return entries.stream().map(Entry::record).toList();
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

    static <T> @Nullable T agree(Row row, String column, @Nullable T known, @Nullable T value) {
        if (known != null && value != null && !known.equals(value)) {
            row.problem(column, "an earlier row of this patient says '" + known + "'");
        }
        return known == null ? value : known;
    }
}
