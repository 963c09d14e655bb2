package dev.priory.estimation;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.mcmc.ChainDiagnostics;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.platform.database.PackedMatrix;
import dev.priory.population.StoredCohort;
import dev.priory.population.records.Patient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import tools.jackson.databind.json.JsonMapper;

/** Each open estimation's copy of its patients. Nothing changes a copy, but deleting a patient erases theirs. */
@Repository
public class Snapshots {
    /** {@code samples} are those that are ready, by patient id. {@code doubted} are the measured patients whose records were not whole. */
    public record Snapshot(StoredCohort cohort, Map<String, PatientSamples> samples, List<String> doubted) {}

    private final JdbcClient jdbc;
    private final JsonMapper json;

    Snapshots(JdbcClient jdbc, JsonMapper json) {
        this.jdbc = jdbc;
        this.json = json;
    }

    /** One statement, and so one moment's view. Returns the number of patients. */
    int take(UUID estimationId, String populationId, List<String> doubted) {
        return jdbc.sql("""
                insert into estimation_patient (estimation_id, position, population_id, patient_id, document, doubted)
                select ?, row_number() over (order by id), population_id, id, document, id = any (?)
                from (select * from patient where population_id = ? for key share) present""")
                .params(estimationId, doubted.toArray(String[]::new), populationId)
                .update();
    }

    public Snapshot load(UUID estimationId, CatalogModel model) {
        var patients = new TreeMap<String, Patient>();
        var samples = new HashMap<String, PatientSamples>();
        var doubted = new TreeSet<String>();
        RowCallbackHandler collect = row -> {
            String id = row.getString("patient_id");
            Patient patient = json.readValue(row.getString("document"), Patient.class);
            patients.put(id, patient);
            if (row.getBoolean("doubted") && !patient.measurements().isEmpty()) {
                doubted.add(id);
            }
            byte[] nodes = row.getBytes("nodes");
            if (nodes != null) {
                samples.put(
                        id,
                        new PatientSamples(
                                PackedMatrix.unpack(nodes),
                                json.readValue(row.getString("diagnostics"), ChainDiagnostics.class)));
            }
        };
        jdbc.sql(
                        "select patient_id, document, nodes, diagnostics, doubted from estimation_patient where estimation_id = ? and document is not null")
                .param(estimationId)
                .query(collect);
        return new Snapshot(StoredCohort.of(patients, model, json), samples, List.copyOf(doubted));
    }

    /** Leaves only the diagnostics. Any sampling that still runs then finds that it is not wanted. */
    void release(UUID estimationId) {
        // Rows are emptied first: that waits for a sampling that is just ending, whose diagnostics then stay.
        jdbc.sql(
                        "update estimation_patient set document = null, nodes = null, attempt = null, fingerprint = null where estimation_id = ? and attempt is not null")
                .param(estimationId)
                .update();
        jdbc.sql("delete from estimation_patient where estimation_id = ? and diagnostics is null")
                .param(estimationId)
                .update();
    }
}
