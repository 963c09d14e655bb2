package dev.priory.estimation;

import dev.priory.engine.mcmc.Chains;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/**
 * Patients' stored chains. A state is a function of its patient, fingerprint and number of steps, whoever computed it.
 * So checkpoints and reuse are one thing: a slice goes on from the longest state that is not beyond its budget.
 */
@Repository
public class ChainStates {
    private static final String OF_PATIENT = "population_id = :population and patient_id = :patient";

    private final JdbcClient jdbc;

    ChainStates(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public Optional<Chains> longestWithinBudget(Samplings.Order order, String fingerprint) {
        return statement(
                        order,
                        "select state from chain_state where " + OF_PATIENT
                                + " and fingerprint = :fingerprint and steps <= :steps order by steps desc limit 1")
                .param("fingerprint", fingerprint)
                .param("steps", order.plan().steps())
                .query((row, number) -> row.getBytes(1))
                .optional()
                .flatMap(Chains::decode);
    }

    /** Holds back the patient's deletion, taking rows in the order that it does, and other writers of their states. */
    void lock(Samplings.Order order) {
        for (String lock : List.of(
                "select 1 from population where id = :population for key share",
                "select 1 from patient where population_id = :population and id = :patient for key share",
                "select 1 from pg_advisory_xact_lock(hashtext(:population), hashtext(:patient))")) {
            statement(order, lock).query(row -> {});
        }
    }

    /**
     * Call {@link #lock} first. Beside this state, the patient keeps the checkpoints of open estimations, and the longest
     * state of each of the last two fingerprints, so that a short trial or another seed does not cost a long run's work.
     */
    void put(Samplings.Order order, String fingerprint, Chains chains) {
        Map<String, Object> key = Map.of("fingerprint", fingerprint, "steps", chains.steps());
        int known = statement(
                        order,
                        "update chain_state set used_at = clock_timestamp() where " + OF_PATIENT
                                + " and fingerprint = :fingerprint and steps = :steps")
                .params(key)
                .update();
        if (known == 0) {
            statement(order, """
                    insert into chain_state (population_id, patient_id, fingerprint, steps, state, used_at)
                    values (:population, :patient, :fingerprint, :steps, :state, clock_timestamp())""").params(key).param("state", chains.encode()).update();
        }
        statement(order, """
                delete from chain_state where population_id = :population and patient_id = :patient and (fingerprint, steps) not in (
                    select :fingerprint, :steps
                    union all
                    select fingerprint, steps from estimation_patient
                    where population_id = :population and patient_id = :patient and fingerprint is not null and diagnostics is null
                    union all
                    (select fingerprint, max(steps) from chain_state where population_id = :population and patient_id = :patient
                     group by fingerprint order by max(used_at) desc limit 2))""").params(key).update();
    }

    private JdbcClient.StatementSpec statement(Samplings.Order order, String sql) {
        return jdbc.sql(sql).param("population", order.populationId()).param("patient", order.patientId());
    }
}
