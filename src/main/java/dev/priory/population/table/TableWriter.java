package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.platform.web.ApiException;
import dev.priory.population.records.Patient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Writes patients as a long table that {@link TableReader} reads back to the same patients. */
public final class TableWriter {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    private static final String RATE = Role.RATE.nameIn(Header.Kind.LONG);

    private record Event(double time, Map<String, String> cells) {}

    private final List<String> covariates;
    private final List<String> columns;
    private final Appendable out;

    /** Writes the header. It has the column of rates only where a dose {@code hasRate}. */
    public TableWriter(ModelSpec model, boolean hasRate, Appendable out) {
        // A covariate whose name is taken, in any letter case, has no column. It is written in rows of its own.
        List<String> taken = Stream.of(
                        LongLayout.COLUMNS,
                        Names.of(model.covariates()),
                        Names.of(model.observables()),
                        Names.of(model.inputs()))
                .flatMap(Collection::stream)
                .map(Header::key)
                .toList();
        this.covariates = Names.of(model.covariates()).stream()
                .filter(name -> Collections.frequency(taken, Header.key(name)) == 1)
                .toList();
        this.columns = Stream.of(LongLayout.COLUMNS, covariates, hasRate ? List.of(RATE) : List.<String>of())
                .flatMap(List::stream)
                .toList();
        this.out = out;
        print(columns.toArray());
    }

    public void write(String id, Patient patient) {
        if (!columns.contains(RATE) && patient.doses().stream().anyMatch(dose -> dose.rate() != null)) {
            throw ApiException.conflict("", "the patients changed during the export; ask for it again");
        }
        Map<String, String> common = commonCells(id, patient, covariates);
        for (Event event : events(patient, covariates, common)) {
            print(columns.stream()
                    .map(column -> event.cells().getOrDefault(column, common.getOrDefault(column, "")))
                    .toArray());
        }
    }

    private void print(Object[] cells) {
        try {
            FORMAT.printRecord(out, cells);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What every row of the patient repeats, which includes the covariates that never change. */
    private static Map<String, String> commonCells(String id, Patient patient, List<String> covariates) {
        var cells = new HashMap<String, String>();
        cells.put("patient", Cells.escape(id));
        cells.put("diagnosis", Cells.escape(patient.diagnosis()));
        cells.put("timeZero", Objects.toString(patient.timeZero(), ""));
        for (String name : covariates) {
            if (patient.covariateChanges().stream()
                    .noneMatch(change -> change.covariate().equals(name))) {
                cells.put(name, Cells.format(patient.covariates().get(name)));
            }
        }
        return cells;
    }

    private static List<Event> events(Patient patient, List<String> covariates, Map<String, String> common) {
        var events = new ArrayList<Event>();
        patient.covariates().forEach((name, value) -> {
            if (!covariates.contains(name) || !common.containsKey(name)) {
                events.add(new Event(
                        Double.NEGATIVE_INFINITY,
                        Map.of("covariate", Cells.escape(name), "value", Cells.format(value))));
            }
        });
        for (CovariateChange c : patient.covariateChanges()) {
            events.add(new Event(
                    c.time(),
                    Map.of(
                            "time",
                            Cells.formatTime(c.time()),
                            "covariate",
                            Cells.escape(c.covariate()),
                            "value",
                            Cells.format(c.value()))));
        }
        for (Patient.Measured m : patient.measurements()) {
            events.add(new Event(
                    m.time(),
                    Map.of(
                            "time",
                            Cells.formatTime(m.time()),
                            "observable",
                            Cells.escape(m.observable()),
                            "value",
                            Cells.format(m.value()),
                            "unit",
                            Cells.escape(m.unit()),
                            "sd",
                            Cells.format(m.sd()),
                            "censored",
                            Objects.toString(m.censored(), ""))));
        }
        for (double reset : patient.resets()) {
            events.add(new Event(reset, Map.of("time", Cells.formatTime(reset), "reset", "true")));
        }
        for (Patient.Given d : patient.doses()) {
            events.add(new Event(
                    d.time(),
                    Map.of(
                            "time",
                            Cells.formatTime(d.time()),
                            "input",
                            Cells.escape(d.input()),
                            "amount",
                            Cells.format(d.amount()),
                            "unit",
                            Cells.escape(d.unit()),
                            "duration",
                            Cells.format(d.duration()),
                            "count",
                            Cells.format(d.count()),
                            "interval",
                            Cells.format(d.interval()),
                            "steadyState",
                            d.adds() == null ? Objects.toString(d.steadyState(), "") : LongLayout.ADDS,
                            RATE,
                            Cells.format(d.rate()))));
        }
        events.sort(Comparator.comparingDouble(Event::time));
        return events.isEmpty() ? List.of(new Event(0, Map.of())) : events;
    }
}
