package dev.priory.platform.audit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.platform.Redacted;
import dev.priory.platform.audit.AuditEvent.Outcome;
import dev.priory.platform.database.GroupCommit;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.data.domain.Pageable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/**
 * Writes the trail so that no crash can hide an access. A change is entered before it is made, and gets its outcome
 * afterwards. A read is entered before its answer leaves. A prediction is entered by the statement that records it.
 */
@Service
public class AuditTrail {
    private static final Logger LOG = LoggerFactory.getLogger(AuditTrail.class);
    private static final String INSERT = """
            insert into audit_event
                (occurred_at, caller, caller_name, action, route, population_id, patient_id, resource, outcome)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?)""";

    private static final Duration PATIENCE = Duration.ofMillis(200);

    /** Populations share no commit, since deleting one holds up its rows for long. */
    private record Group(String insert, @Nullable String population) {}

    private final JdbcTemplate jdbc;
    private final Cache<Group, GroupCommit> groups =
            Caffeine.newBuilder().weakValues().build();

    AuditTrail(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** Enters an event at once. */
    public void record(AuditContext visit, Outcome outcome) {
        jdbc.update(INSERT, values(visit, outcome));
    }

    /** Makes this the current request's visit, to be entered before the answer is sent. */
    public void begin(AuditContext visit) {
        visit.open();
    }

    /** As {@link #begin}, for work that takes effect before its answer is ready: the event is entered now. */
    public void beginAhead(AuditContext visit) {
        visit.eventId = jdbc.queryForObject(INSERT + " returning id", Long.class, values(visit, Outcome.UNKNOWN));
        visit.open();
    }

    /** Runs an insert and enters the current visit as a success, both or neither, in one statement. */
    public void recordWith(String insert, @Nullable Object... arguments) {
        AuditContext visit =
                AuditContext.current().filter(open -> open.eventId == null).orElse(null);
        if (visit == null) {
            jdbc.update(insert, arguments);
            return;
        }
        groups.get(
                        new Group(insert, visit.population),
                        group -> new GroupCommit(jdbc, "with work as (" + insert + ") " + INSERT, PATIENCE))
                .write(Stream.concat(Arrays.stream(arguments), Arrays.stream(values(visit, Outcome.SUCCEEDED)))
                        .toArray());
        visit.close();
    }

    /** Throws where data would otherwise leave without a trace. */
    void finish(AuditContext visit, int status) {
        visit.close();
        if (status == HttpStatus.SERVICE_UNAVAILABLE.value()) {
            // Trying the database again would only delay the answer.
            return;
        }
        Outcome outcome = status < 400 ? Outcome.SUCCEEDED : Outcome.FAILED;
        try {
            if (visit.eventId == null) {
                record(visit, outcome);
            } else {
                jdbc.update(
                        "update audit_event set outcome = ?, population_id = ?, patient_id = ?, resource = ? where id = ?",
                        outcome.name(),
                        visit.population,
                        visit.patientId,
                        visit.resource,
                        visit.eventId);
            }
        } catch (DataAccessException e) {
            if (visit.eventId == null && outcome == Outcome.SUCCEEDED) {
                throw e;
            }
            LOG.warn("The outcome of {} could not be entered in the audit trail", visit.route, Redacted.of(e));
        }
    }

    private static @Nullable Object[] values(AuditContext visit, Outcome outcome) {
        return new @Nullable Object[] {
            visit.time.atOffset(ZoneOffset.UTC),
            visit.caller,
            visit.callerName,
            visit.action.name(),
            visit.route,
            visit.population,
            visit.patientId,
            visit.resource,
            outcome.name()
        };
    }

    /** Newest first. */
    public PageOf<AuditEvent> list(AuditFilter filter, Paging paging) {
        Pageable page = paging.byId();
        Map<String, Object> conditions = filter.conditions();
        String from = " from audit_event"
                + (conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions.keySet()));
        var arguments = new ArrayList<>(conditions.values());
        long total =
                Objects.requireNonNull(jdbc.queryForObject("select count(*)" + from, Long.class, arguments.toArray()));
        arguments.addAll(List.of(page.getPageSize(), page.getOffset()));
        List<AuditEvent> events = jdbc.query(
                "select *" + from + " order by id desc limit ? offset ?", (row, i) -> event(row), arguments.toArray());
        return new PageOf<>(events, page.getPageNumber(), page.getPageSize(), total);
    }

    private static AuditEvent event(ResultSet row) throws SQLException {
        return new AuditEvent(
                row.getLong("id"),
                row.getObject("occurred_at", OffsetDateTime.class).toInstant(),
                row.getString("caller"),
                row.getString("caller_name"),
                AuditEvent.Action.valueOf(row.getString("action")),
                row.getString("route"),
                row.getString("population_id"),
                row.getString("patient_id"),
                row.getString("resource"),
                Outcome.valueOf(row.getString("outcome")));
    }
}
