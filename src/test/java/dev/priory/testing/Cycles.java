package dev.priory.testing;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** The real menstrual cycles, read without the service's importer. */
public final class Cycles {
    private static final double E2_PICOMOLES_PER_PICOGRAM = 3.671;

    private Cycles() {}

    public static List<Subject> cohort() {
        try {
            var byWoman = new TreeMap<String, List<Measurement>>();
            Files.readAllLines(SharedData.file("gyncycle/cycles.csv")).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .forEach(row -> {
                        double value =
                                Double.parseDouble(row[3]) / (row[4].equals("pmol/L") ? E2_PICOMOLES_PER_PICOGRAM : 1);
                        byWoman.computeIfAbsent(row[0], id -> new ArrayList<>())
                                .add(Measurement.of(Double.parseDouble(row[1]), row[2], value));
                    });
            return byWoman.entrySet().stream()
                    .map(woman -> new Subject(woman.getKey(), null, Course.NONE, woman.getValue()))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
