package dev.priory.population;

import dev.priory.engine.report.Warning;
import dev.priory.platform.Digests;
import dev.priory.population.records.Patient;
import dev.priory.population.table.SavedMapping;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an import would store. {@code replaced} are the ids of the stored patients whose records it would change. */
public record Preview(
        SortedMap<String, Patient> patients,
        List<String> replaced,
        List<Warning> warnings,
        @Nullable SavedMapping mapping) {
    public ImportResult result() {
        return new ImportResult(
                patients.size(),
                patients.values().stream()
                        .mapToInt(p -> p.measurements().size())
                        .sum(),
                patients.values().stream().mapToInt(p -> p.doses().size()).sum(),
                warnings);
    }

    /** Equal, in any process, for imports that store the same records over the same patients. */
    public String fingerprint() {
        Stream<String> records = patients.entrySet().stream()
                .map(patient -> patient.getKey() + "\t" + patient.getValue().sorted());
        return Digests.of(Stream.concat(records, replaced.stream())::iterator);
    }
}
