package dev.priory.estimation;

import dev.priory.engine.mcmc.ChainDiagnostics;
import dev.priory.engine.mcmc.Chains;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.SamplingPlan;
import dev.priory.platform.database.PackedMatrix;
import dev.priory.platform.web.PageOf;
import dev.priory.population.records.Patient;
import dev.priory.priors.EstimationRequest;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Pageable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** The samples that estimations want of their patients, and how far each has come. */
@Repository
public class Samplings {
    private static final String WANTED = """
            estimation_id = :estimationId and position = :position and estimation_patient.attempt = :attempt and diagnostics is null""";

    /** A sampling that is still to be finished. */
    public record Order(
            SamplingId id, String populationId, String patientId, Patient patient, long seed, SamplingPlan plan) {}

    /** What a slice has reached. {@code samples} are there after the last. */
    public record Checkpoint(
            String fingerprint,
            Chains chains,
            PatientChains.Origin origin,
            @Nullable PatientSamples samples) {}

    /** Of an estimation's {@code patients}, {@code unfinished} still need sampling; {@code fraction} of the steps are taken. */
    public record Tally(int patients, int unfinished, double fraction) {}

    private final JdbcClient jdbc;
    private final ChainStates states;
    private final JsonMapper json;

    Samplings(JdbcClient jdbc, ChainStates states, JsonMapper json) {
        this.jdbc = jdbc;
        this.states = states;
        this.json = json;
    }

    /** Returns the samplings that need a task: all at first, and later those that were ordered under another plan. */
    public List<SamplingId> order(Attempt attempt, List<String> patientIds, SamplingPlan plan) {
        return jdbc.sql("""
                update estimation_patient set attempt = :attempt, wanted_steps = :steps, wanted_nodes = :nodes, nodes = null, diagnostics = null
                where estimation_id = :id and patient_id = any (:patients) and (wanted_steps, wanted_nodes) is distinct from (:steps, :nodes)
                returning position""")
                .param("attempt", attempt.number())
                .param("steps", plan.steps())
                .param("nodes", plan.nodesPerPatient())
                .param("id", attempt.estimationId())
                .param("patients", patientIds.toArray(String[]::new))
                .query((row, number) -> new SamplingId(attempt.estimationId(), attempt.number(), row.getInt(1)))
                .list();
    }

    public Optional<Order> find(SamplingId id) {
        return ifWanted(id, """
                select estimation.population_id, patient_id, document, request, wanted_steps, wanted_nodes
                from estimation_patient join estimation on id = estimation_id""")
                .query((row, number) -> new Order(
                        id,
                        row.getString("population_id"),
                        row.getString("patient_id"),
                        json.readValue(row.getString("document"), Patient.class),
                        json.readValue(row.getString("request"), EstimationRequest.class)
                                .toSettings()
                                .seed(),
                        new SamplingPlan(row.getInt("wanted_steps"), row.getInt("wanted_nodes"))))
                .optional();
    }

    public boolean isWanted(SamplingId id) {
        return ifWanted(id, "select count(*) from estimation_patient")
                        .query(Long.class)
                        .single()
                > 0;
    }

    /** Stores nothing if the sampling was finished by another run of its task, or cancelled, or its patient deleted. */
    @Transactional
    public void save(Order order, Checkpoint reached) {
        states.lock(order);
        PatientSamples samples = reached.samples();
        int updated = ifWanted(order.id(), """
                update estimation_patient
                set fingerprint = :fingerprint, steps = :steps, origin = coalesce(origin, :origin), nodes = :nodes, diagnostics = :diagnostics""")
                .param("fingerprint", reached.fingerprint())
                .param("steps", reached.chains().steps())
                .param("origin", reached.origin().name())
                .param("nodes", samples == null ? null : PackedMatrix.pack(samples.nodes()))
                .param("diagnostics", samples == null ? null : json.writeValueAsString(samples.diagnostics()))
                .update();
        if (updated > 0) {
            states.put(order, reached.fingerprint(), reached.chains());
        }
    }

    private JdbcClient.StatementSpec ifWanted(SamplingId id, String statement) {
        return jdbc.sql(statement + " where " + WANTED)
                .param("estimationId", id.estimationId())
                .param("position", id.position())
                .param("attempt", id.attempt());
    }

    public Tally tally(UUID estimationId) {
        return jdbc.sql("""
                select count(*), count(wanted_steps) - count(diagnostics), sum(steps)::float8 / sum(wanted_steps)
                from estimation_patient where estimation_id = ?""")
                .param(estimationId)
                .query((row, number) -> new Tally(row.getInt(1), row.getInt(2), row.getDouble(3)))
                .single();
    }

    public ChainCounts counts(UUID estimationId) {
        return jdbc.sql("""
                select count(*) filter (where origin = 'REUSED'), count(*) filter (where origin = 'CONTINUED'), count(*) filter (where origin = 'FRESH')
                from estimation_patient where estimation_id = ? and diagnostics is not null""")
                .param(estimationId)
                .query((row, number) -> new ChainCounts(row.getInt(1), row.getInt(2), row.getInt(3)))
                .single();
    }

    PageOf<PatientChains> finished(UUID estimationId, Pageable page) {
        List<PatientChains> items = jdbc.sql("""
                select patient_id, origin, diagnostics from estimation_patient
                where estimation_id = ? and diagnostics is not null order by position limit ? offset ?""")
                .params(estimationId, page.getPageSize(), page.getOffset())
                .query((row, number) -> new PatientChains(
                        row.getString(1),
                        PatientChains.Origin.valueOf(row.getString(2)),
                        json.readValue(row.getString(3), ChainDiagnostics.class)))
                .list();
        ChainCounts all = counts(estimationId);
        return new PageOf<>(
                items, page.getPageNumber(), page.getPageSize(), (long) all.reused() + all.continued() + all.fresh());
    }
}
