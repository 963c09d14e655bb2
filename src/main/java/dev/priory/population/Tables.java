package dev.priory.population;

import dev.priory.platform.web.Warning;
import dev.priory.population.table.Destination;
import dev.priory.population.table.ImportOptions;
import dev.priory.population.table.TableReader;
import dev.priory.population.table.TableWriter;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.function.SingletonSupplier;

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

    public ImportResult importTable(String populationId, InputStream file, boolean dryRun) throws IOException {
        return importTable(populationId, file, ImportOptions.NONE, dryRun);
    }

    /** All or nothing. A patient in the file replaces the stored patient of that id, and the others stay. */
    public ImportResult importTable(String populationId, InputStream file, ImportOptions options, boolean dryRun)
            throws IOException {
        var destination = new Destination(
                populations.modelOf(populationId),
                populations.settingsOf(populationId).zone(),
                SingletonSupplier.of(() -> store.timeZeros(populationId)));
        TableReader.Contents contents = TableReader.read(file, destination, options);
        SortedMap<String, Patient> patients = contents.patients();
        var warnings = new ArrayList<>(contents.warnings());
        List<String> replaced = store.differing(populationId, patients);
        if (!replaced.isEmpty()) {
            warnings.add(new Warning(
                    "PATIENTS_REPLACED",
                    "the file replaces the whole stored record of these patients: " + TableReader.firstFew(replaced)));
        }
        if (!dryRun) {
            transaction.executeWithoutResult(status -> {
                populations.lock(populationId);
                store.putAll(populationId, patients);
            });
        }
        return new ImportResult(
                patients.size(),
                patients.values().stream()
                        .mapToInt(p -> p.measurements().size())
                        .sum(),
                patients.values().stream().mapToInt(p -> p.doses().size()).sum(),
                warnings);
    }

    /** Writes patient by patient, from one moment's view. */
    public void export(String populationId, Appendable out) {
        var writer = new TableWriter(populations.modelOf(populationId).spec(), out);
        transaction.executeWithoutResult(status -> store.forEach(populationId, writer::write));
    }
}
