package dev.priory.population;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.web.ApiException;
import dev.priory.population.records.Patient;
import dev.priory.population.table.Destination;
import dev.priory.population.table.FileColumns;
import dev.priory.population.table.ImportOptions;
import dev.priory.population.table.TableReader;
import dev.priory.population.table.TableWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.function.SingletonSupplier;

/** Imports and exports a population's patients as table files. */
@Service
public class Tables {
    private final Populations populations;
    private final PatientStore store;
    private final MappingStore mappings;
    private final TransactionTemplate transaction;

    Tables(Populations populations, PatientStore store, MappingStore mappings, TransactionTemplate transaction) {
        this.populations = populations;
        this.store = store;
        this.mappings = mappings;
        this.transaction = transaction;
    }

    public ImportResult importTable(String populationId, InputStream file, boolean dryRun) throws IOException {
        return importTable(populationId, file, ImportOptions.NONE, dryRun);
    }

    /** All or nothing. A patient in the file replaces the stored patient of that id, and the others stay. */
    public ImportResult importTable(String populationId, InputStream file, ImportOptions options, boolean dryRun)
            throws IOException {
        Preview preview = preview(populationId, file, options, columns -> {});
        if (!dryRun) {
            store(populationId, preview);
        }
        return preview.result();
    }

    /** Reads and checks a file, and stores nothing. {@code columns} is told of its header, also where it is refused. */
    public Preview preview(String populationId, InputStream file, ImportOptions options, Consumer<FileColumns> columns)
            throws IOException {
        var destination = new Destination(
                populations.modelOf(populationId),
                populations.settingsOf(populationId).zone(),
                SingletonSupplier.of(() -> store.timeZeros(populationId)),
                () -> store.ids(populationId),
                mappings.of(populationId));
        TableReader.Contents contents = TableReader.read(file, destination, options, columns);
        SortedMap<String, Patient> patients = contents.patients();
        var warnings = new ArrayList<>(contents.warnings());
        List<String> replaced = store.differing(populationId, patients);
        if (!replaced.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.PATIENTS_REPLACED,
                    "the file replaces the whole stored record of these patients: " + TableReader.firstFew(replaced)));
        }
        return new Preview(patients, replaced, warnings, contents.mapping());
    }

    /** Imports a file only if that does exactly what the preview with this fingerprint showed. */
    public ImportResult confirm(String populationId, InputStream file, ImportOptions options, String fingerprint)
            throws IOException {
        Preview preview = preview(populationId, file, options, columns -> {});
        if (!preview.fingerprint().equals(fingerprint)) {
            throw ApiException.conflict(
                    "",
                    "the file or the stored patients have changed since the preview, so nothing was stored; preview it again");
        }
        store(populationId, preview);
        return preview.result();
    }

    private void store(String populationId, Preview preview) {
        transaction.executeWithoutResult(status -> {
            populations.lock(populationId);
            store.putAll(populationId, preview.patients());
            if (preview.mapping() != null) {
                mappings.save(populationId, preview.mapping());
            }
        });
    }

    /** Writes one moment's view, as UTF-8. It passes through a file, so that a slow reader holds no database connection. */
    public void export(String populationId, OutputStream out) throws IOException {
        ModelSpec model = populations.modelOf(populationId).spec();
        try (var file = FileChannel.open(
                Files.createTempFile("priory-export", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            var text =
                    new BufferedWriter(new OutputStreamWriter(Channels.newOutputStream(file), StandardCharsets.UTF_8));
            var writer = new TableWriter(model, store.hasDoseWithRate(populationId), text);
            transaction.executeWithoutResult(status -> store.forEach(populationId, writer::write));
            text.flush();
            Channels.newInputStream(file.position(0)).transferTo(out);
        }
    }
}
