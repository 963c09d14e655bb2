package dev.priory.estimation;

import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Keeps patients' ids out of an estimation's stored warnings and error, in rows that are deleted with the patient. */
@Repository
class PatientMentions {
    /** The ways in which messages name a patient: "patient 'a', " and "worst 'a' (by 9 error sds), 'b' (by ". */
    private static final Pattern NAMED =
            Pattern.compile("(?<=patient )'(.{1,128}?)'(?=[,.] )|(?<=worst |error sds\\), )'(.{1,128}?)'(?= \\(by )");

    /** A control character, which no id or diagnosis can hold. */
    private static final String MARK = "\u001F";

    private static final Pattern MARKED = Pattern.compile(MARK + "(\\d{1,9})" + MARK);
    private static final String DELETED = "[deleted]";

    private final JdbcClient jdbc;

    PatientMentions(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The message as it may be stored. To be called in the transaction that ends the estimation, while it has its snapshot. */
    String hide(UUID estimationId, String message) {
        return NAMED.matcher(message)
                .replaceAll(named -> mark(estimationId, named.group(named.group(1) == null ? 2 : 1)));
    }

    private String mark(UUID estimationId, String patientId) {
        return jdbc.sql("""
                insert into estimation_mention (estimation_id, position, population_id, patient_id)
                select estimation_id, position, patient.population_id, id
                from estimation_patient copy join patient on (patient.population_id, id) = (copy.population_id, patient_id)
                where estimation_id = ? and patient_id = ? for key share of patient
                on conflict (estimation_id, position) do update set patient_id = excluded.patient_id
                returning position""")
                .params(estimationId, patientId)
                .query(Integer.class)
                .optional()
                .map(position -> MARK + position + MARK)
                .orElse(DELETED);
    }

    /** A stored message, with the ids of those patients who are still there. */
    String show(UUID estimationId, String stored) {
        return MARKED.matcher(stored)
                .replaceAll(marked -> jdbc.sql(
                                "select patient_id from estimation_mention where estimation_id = ? and position = ?")
                        .params(estimationId, Integer.parseInt(marked.group(1)))
                        .query(String.class)
                        .optional()
                        .map(id -> Matcher.quoteReplacement("'" + id + "'"))
                        .orElse(DELETED));
    }
}
