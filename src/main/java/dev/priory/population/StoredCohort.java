package dev.priory.population;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.Subject;
import dev.priory.platform.Digests;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** A population's patients at one moment, in the order of their ids. Equal records give equal digests. */
public record StoredCohort(List<Subject> subjects, String digest) {
    public static StoredCohort of(SortedMap<String, Patient> patients, CatalogModel model, JsonMapper json) {
        List<Subject> subjects = patients.entrySet().stream()
                .map(patient -> Subjects.of(patient.getKey(), patient.getValue(), model))
                .toList();
        Stream<String> lines = patients.entrySet().stream()
                .map(patient -> patient.getKey() + "\t" + json.writeValueAsString(patient.getValue()));
        return new StoredCohort(subjects, Digests.of(lines::iterator));
    }

    public int measurements() {
        return subjects.stream()
                .mapToInt(subject -> subject.measurements().size())
                .sum();
    }
}
