package dev.priory.estimation;

import dev.priory.engine.report.Warning;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Keeps patients' ids out of an estimation's stored warnings and error, in rows that are deleted with the patient. */
@Repository
class PatientMentions {
    /** A control character, which no id or diagnosis can hold. */
    private static final String MARK = "\u001F";

    private static final Pattern MARKED = Pattern.compile(MARK + "(\\d{1,9})" + MARK);
    private static final String DELETED = "[deleted]";

    private final JdbcClient jdbc;

    PatientMentions(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** The warning as it may be stored. To be called in the transaction that ends the estimation, while it has its snapshot. */
    Warning hide(UUID estimationId, Warning warning) {
        List<String> named = Objects.requireNonNullElse(warning.patients(), List.of());
        return warning.reworded(hide(estimationId, warning.message(), named)).naming(List.of());
    }

    /** The message with a mark in place of each of these ids, wherever it stands in single quotes. */
    String hide(UUID estimationId, String message, List<String> patients) {
        if (patients.isEmpty()) {
            return message;
        }
        // The longest first, since an id may hold a quote and begin like another.
        String any = patients.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "'(", ")'"));
        return Pattern.compile(any).matcher(message).replaceAll(named -> mark(estimationId, named.group(1)));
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

    /** A stored warning, with those of its patients who are still there. */
    Warning show(UUID estimationId, Warning stored) {
        var named = new LinkedHashSet<String>();
        return stored.reworded(show(estimationId, stored.message(), named)).naming(List.copyOf(named));
    }

    /** A stored message, with the ids of those patients who are still there. */
    String show(UUID estimationId, String stored) {
        return show(estimationId, stored, new HashSet<>());
    }

    private String show(UUID estimationId, String stored, Set<String> named) {
        return MARKED.matcher(stored).replaceAll(marked -> {
            Optional<String> patient = jdbc.sql(
                            "select patient_id from estimation_mention where estimation_id = ? and position = ?")
                    .params(estimationId, Integer.parseInt(marked.group(1)))
                    .query(String.class)
                    .optional();
            patient.ifPresent(named::add);
            return patient.map(id -> Matcher.quoteReplacement("'" + id + "'")).orElse(DELETED);
        });
    }
}
