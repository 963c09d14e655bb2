package dev.priory.population.table;

import dev.priory.engine.model.CovariateChange;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.Patient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes patients as a long table that {@link TableReader} reads back to the same patients. */
public final class TableWriter {
    private record Event(double time, Map<String, String> cells) {}

    private TableWriter() {}

    public static String write(SortedMap<String, Patient> patients, ModelSpec model) {
        // A covariate whose name is taken, in any letter case, has no column. It is written in rows of its own.
        List<String> taken = Stream.concat(
                        LongLayout.COLUMNS.stream(),
                        TableReader.covariatesOf(model).stream().map(Header::key))
                .toList();
        List<String> covariates = TableReader.covariatesOf(model).stream()
                .filter(name -> Collections.frequency(taken, Header.key(name)) == 1)
                .toList();
        List<String> columns = Stream.concat(
                        LongLayout.COLUMNS.stream().map(c -> c.replace("timezero", "timeZero")), covariates.stream())
                .toList();
        var text = new StringBuilder();
        try (var out = new CSVPrinter(
                text, CSVFormat.RFC4180.builder().setRecordSeparator('\n').get())) {
            out.printRecord(columns);
            for (var entry : patients.entrySet()) {
                Map<String, String> common = commonCells(entry.getKey(), entry.getValue(), covariates);
                for (Event event : events(entry.getValue(), covariates, common)) {
                    out.printRecord(columns.stream()
                            .map(column -> event.cells().getOrDefault(column, common.getOrDefault(column, ""))));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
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
                            Cells.format(c.time()),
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
                            Cells.format(m.time()),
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
        for (Patient.Given d : patient.doses()) {
            events.add(new Event(
                    d.time(),
                    Map.of(
                            "time",
                            Cells.format(d.time()),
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
                            Cells.format(d.interval()))));
        }
        events.sort(Comparator.comparingDouble(Event::time));
        return events.isEmpty() ? List.of(new Event(0, Map.of())) : events;
    }
}
