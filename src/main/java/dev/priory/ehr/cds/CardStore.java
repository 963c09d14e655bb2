package dev.priory.ehr.cds;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.Digests;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** What is kept of a card beside its prediction. */
@Repository
class CardStore {
    private final JdbcTemplate jdbc;
    private final JsonMapper json;

    CardStore(JdbcTemplate jdbc, JsonMapper json) {
        this.jdbc = jdbc;
        this.json = json;
    }

    /** Feedback that is sent again is kept once. An EHR may batch it with that on other services' cards, which is passed over. */
    @Transactional
    void add(String populationId, List<Feedback> feedback) {
        List<Feedback> own = feedback.stream()
                .filter(item -> !jdbc.queryForList(
                                "select 1 from prediction where id = ? and population_id = ?",
                                item.card(),
                                populationId)
                        .isEmpty())
                .toList();
        if (own.isEmpty()) {
            throw new InvalidInputException("feedback[0].card", "this service has no such card");
        }
        for (Feedback item : own) {
            String document = json.writeValueAsString(item);
            jdbc.update(
                    "insert into card_feedback values (?, ?, ?, ?) on conflict do nothing",
                    item.card(),
                    Digests.of(document),
                    document,
                    item.outcomeTimestamp().atOffset(ZoneOffset.UTC));
        }
    }

    List<Feedback> feedbackOn(UUID card) {
        return jdbc.query(
                "select document from card_feedback where prediction_id = ? order by outcome_at, digest",
                (row, i) -> json.readValue(row.getString(1), Feedback.class),
                card);
    }
}
