package dev.priory.population;

import dev.priory.platform.web.Warning;
import dev.priory.population.table.TableReader;
import dev.priory.population.table.TableWriter;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Imports and exports a population's patients as table files. */
@Service
public class Tables {
    private final Populations populations;
    private final PatientStore store;
    private final TransactionTemplate transaction;

    Tables(Populations populations, PatientStore store, TransactionTemplate transaction) {
        this.populations = populations;
        this.store = store;
        this.transaction = transaction;
    }

    /** All or nothing. A patient in the file replaces the stored patient of that id, and the others stay. */
    public ImportResult importTable(String populationId, InputStream file, boolean dryRun) throws IOException {
        TableReader.Contents contents = TableReader.read(file, populations.modelOf(populationId));
        SortedMap<String, Patient> patients = contents.patients();
        var warnings = new ArrayList<>(contents.warnings());
        List<String> replaced = store.findAll(populationId, patients.keySet()).entrySet().stream()
                .filter(stored -> !stored.getValue().equals(patients.get(stored.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        if (!replaced.isEmpty()) {
            warnings.add(new Warning(
                    "PATIENTS_REPLACED",
                    "the file replaces the whole stored record of these patients: " + TableReader.firstFew(replaced)));
        }
        if (!dryRun) {
            transaction.executeWithoutResult(status -> store.putAll(populationId, patients));
        }
        return new ImportResult(
                patients.size(),
                patients.values().stream()
                        .mapToInt(p -> p.measurements().size())
                        .sum(),
                patients.values().stream().mapToInt(p -> p.doses().size()).sum(),
                warnings);
    }

    public String export(String populationId) {
        return TableWriter.write(
                store.all(populationId), populations.modelOf(populationId).spec());
    }
}
