package dev.priory.prediction;

import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.audit.AuditTrail;
import dev.priory.platform.web.PageOf;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Pageable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;
import tools.jackson.databind.json.JsonMapper;

/** The record of predictions. A thousand may come in a second, so each is one plain statement. */
@Repository
class PredictionStore {
    private final JdbcTemplate jdbc;
    private final AuditTrail trail;
    private final JsonMapper json;

    PredictionStore(JdbcTemplate jdbc, AuditTrail trail, JsonMapper json) {
        this.jdbc = jdbc;
        this.trail = trail;
        this.json = json;
    }

    /** The prediction is listed under the stored patient {@code patientId}, and is deleted with them. */
    void add(RecordedPrediction prediction, @Nullable String patientId) {
        AuditContext.current().ifPresent(visit -> visit.resource(prediction.id()));
        Decision decision = prediction.decision();
        trail.recordWith(
                "insert into prediction (id, population_id, patient_id, prior_id, document, created_at, chosen_by_name) values (?, ?, ?, ?, ?, ?, ?)",
                prediction.id(),
                prediction.population(),
                patientId,
                prediction.priorId(),
                json.writeValueAsString(prediction),
                prediction.createdAt().atOffset(ZoneOffset.UTC),
                decision == null ? null : decision.chosenByName());
    }

    Optional<RecordedPrediction> find(UUID id) {
        return first("select document from prediction where id = ?", id);
    }

    Optional<String> patientOf(UUID id) {
        return jdbc
                .query(
                        "select patient_id from prediction where id = ? and patient_id is not null",
                        (row, i) -> row.getString(1),
                        id)
                .stream()
                .findFirst();
    }

    Optional<RecordedPrediction> last(String populationId) {
        return first(
                "select document from prediction where population_id = ? order by created_at desc limit 1",
                populationId);
    }

    /** The populations with the latest predictions or active priors, latest first. */
    List<String> lastUsed(int most) {
        return jdbc.query("""
 select a.population_id from active_prior a join prior p on p.id = a.prior_id where a.diagnosis = ''
 order by greatest(p.created_at, (select max(created_at) from prediction where population_id = a.population_id)) desc
 limit ?""", (row, i) -> row.getString(1), most);
    }

    Optional<RecordedPrediction> lastDecision(String populationId, String patientId) {
        return first(
                "select document from prediction where population_id = ? and patient_id = ? and chosen_by_name is not null order by created_at desc, id desc limit 1",
                populationId,
                patientId);
    }

    private Optional<RecordedPrediction> first(String query, Object... arguments) {
        return jdbc
                .query(query, (row, i) -> json.readValue(row.getString(1), RecordedPrediction.class), arguments)
                .stream()
                .findFirst();
    }

    /** Newest first. */
    PageOf<PredictionSummary> page(String populationId, @Nullable String patientId, Pageable page) {
        String from = " from prediction where population_id = ?" + (patientId == null ? "" : " and patient_id = ?");
        var arguments = new ArrayList<Object>(List.of(populationId));
        Optional.ofNullable(patientId).ifPresent(arguments::add);
        long total =
                Objects.requireNonNull(jdbc.queryForObject("select count(*)" + from, Long.class, arguments.toArray()));
        arguments.addAll(List.of(page.getPageSize(), page.getOffset()));
        List<PredictionSummary> items = jdbc.query(
                "select id, patient_id, prior_id, created_at, chosen_by_name" + from
                        + " order by created_at desc, id desc limit ? offset ?",
                (row, i) -> new PredictionSummary(
                        row.getObject(1, UUID.class),
                        row.getString(2),
                        row.getObject(3, UUID.class),
                        row.getObject(4, OffsetDateTime.class).toInstant(),
                        row.getString(5)),
                arguments.toArray());
        return new PageOf<>(items, page.getPageNumber(), page.getPageSize(), total);
    }

    boolean delete(UUID id) {
        return jdbc.update("delete from prediction where id = ?", id) > 0;
    }
}
