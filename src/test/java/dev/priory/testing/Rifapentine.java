package dev.priory.testing;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Pmetrics' example data, read without the service's importer. */
public final class Rifapentine {
    private Rifapentine() {}

    public static List<Subject> cohort() {
        Map<String, List<String[]>> byPatient = rows("ex.csv").stream()
                .collect(Collectors.groupingBy(row -> row[0], LinkedHashMap::new, Collectors.toList()));
        return byPatient.entrySet().stream()
                .map(patient -> new Subject(
                        patient.getKey(),
                        null,
                        Course.of(patient.getValue().stream()
                                .filter(row -> !row[2].equals("."))
                                .map(row -> Dose.bolus(Double.parseDouble(row[1]), "oral", Double.parseDouble(row[2])))
                                .toList()),
                        patient.getValue().stream()
                                .filter(row -> !row[3].equals("."))
                                .map(row ->
                                        Measurement.of(Double.parseDouble(row[1]), "level", Double.parseDouble(row[3])))
                                .toList()))
                .toList();
    }

    /** The rows of a file, without its header. */
    public static List<String[]> rows(String file) {
        try {
            return Files.readAllLines(SharedData.file("rifapentine/" + file)).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
