package dev.priory.population;

import dev.priory.platform.Timestamps;
import dev.priory.population.records.Patient;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Pageable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.stereotype.Repository;
import tools.jackson.databind.json.JsonMapper;

/** Patients' rows. They come by the ten thousand, so they go through batched JDBC rather than through entities. */
@Repository
class PatientStore {
    private static final int BATCH = 500;

    private final JdbcTemplate jdbc;
    private final JsonMapper json;

    PatientStore(JdbcTemplate jdbc, JsonMapper json) {
        this.jdbc = jdbc;
        this.json = json;
    }

    /** Rows are written in the order of their ids, so that two writers cannot deadlock. */
    void putAll(String populationId, SortedMap<String, Patient> patients) {
        Iterator<Map.Entry<String, Patient>> rest = patients.entrySet().iterator();
        OffsetDateTime now = Timestamps.now().atOffset(ZoneOffset.UTC);
        while (rest.hasNext()) {
            var rows = new ArrayList<Object[]>();
            while (rest.hasNext() && rows.size() < BATCH) {
                var patient = rest.next();
                rows.add(new Object[] {
                    populationId, patient.getKey(), json.writeValueAsString(patient.getValue()), now, now
                });
            }
            jdbc.batchUpdate("""
                    insert into patient (population_id, id, document, created_at, changed_at) values (?, ?, ?, ?, ?)
                    on conflict (population_id, id) do update set document = excluded.document, changed_at = excluded.changed_at
                    where patient.document <> excluded.document""", rows);
        }
    }

    /** False where the id is taken. */
    boolean insert(String populationId, String id, Patient patient) {
        OffsetDateTime now = Timestamps.now().atOffset(ZoneOffset.UTC);
        return jdbc.update("""
                insert into patient (population_id, id, document, created_at, changed_at) values (?, ?, ?, ?, ?)
                on conflict (population_id, id) do nothing""", populationId, id, json.writeValueAsString(patient), now, now) > 0;
    }

    Optional<Patient> find(String populationId, String id) {
        return Optional.ofNullable(select("and id = ?", populationId, id).get(id));
    }

    SortedMap<String, Patient> findAll(String populationId, Collection<String> ids) {
        return select("and id = any (?)", populationId, ids.toArray(String[]::new));
    }

    /** One statement, and so one moment's view. */
    SortedMap<String, Patient> all(String populationId) {
        return select("", populationId);
    }

    /** Holds the row until the caller's transaction ends. */
    Optional<Patient> lock(String populationId, String id) {
        return Optional.ofNullable(
                select("and id = ? for no key update", populationId, id).get(id));
    }

    /** In the order of the ids. Within a transaction, only a batch of rows is in memory at a time. */
    void forEach(String populationId, BiConsumer<String, Patient> action) {
        RowCallbackHandler pass =
                row -> action.accept(row.getString(1), json.readValue(row.getString(2), Patient.class));
        jdbc.query(
                "select id, document from patient where population_id = ? order by id",
                statement -> {
                    statement.setString(1, populationId);
                    statement.setFetchSize(BATCH);
                },
                pass);
    }

    Map<String, OffsetDateTime> timeZeros(String populationId) {
        var zeros = new HashMap<String, OffsetDateTime>();
        RowCallbackHandler collect = row -> zeros.put(row.getString(1), OffsetDateTime.parse(row.getString(2)));
        jdbc.query("""
        select id, document::json ->> 'timeZero' from patient
        where population_id = ? and document::json ->> 'timeZero' is not null""", collect, populationId);
        return zeros;
    }

    List<String> ids(String populationId) {
        var ids = new ArrayList<String>();
        RowCallbackHandler collect = row -> ids.add(row.getString(1));
        jdbc.query("select id from patient where population_id = ? order by id", collect, populationId);
        return ids;
    }

    boolean hasDoseWithRate(String populationId) {
        return Boolean.TRUE.equals(jdbc.queryForObject("""
                select exists (select from patient where population_id = ? and document like '%"rate":%'
                               and jsonb_path_exists(document::jsonb, '$.doses[*].rate'))""", Boolean.class, populationId));
    }

    /** The ids of those patients who are stored with another record. */
    List<String> differing(String populationId, SortedMap<String, Patient> patients) {
        List<String> ids = List.copyOf(patients.keySet());
        var differing = new ArrayList<String>();
        for (int from = 0; from < ids.size(); from += BATCH) {
            findAll(populationId, ids.subList(from, Math.min(ids.size(), from + BATCH)))
                    .forEach((id, stored) -> {
                        if (!stored.equals(patients.get(id))) {
                            differing.add(id);
                        }
                    });
        }
        return differing;
    }

    SortedMap<String, Patient> page(String populationId, Pageable page) {
        return select("order by id limit ? offset ?", populationId, page.getPageSize(), page.getOffset());
    }

    /** Those that hold {@code part}, in any letter case. */
    List<String> idsHolding(String populationId, String part) {
        return jdbc.query(
                "select id from patient where population_id = ? and strpos(lower(id collate \"default\"), lower(?)) > 0",
                (row, i) -> row.getString(1),
                populationId,
                part);
    }

    long count(String populationId) {
        return Objects.requireNonNull(
                jdbc.queryForObject("select count(*) from patient where population_id = ?", Long.class, populationId));
    }

    Changes changes(String populationId, Instant since, long patientsThen) {
        return Objects.requireNonNull(jdbc.queryForObject(
                """
                select count(*) filter (where created_at > since),
                       count(*) filter (where created_at <= since and changed_at > since),
                       count(*) filter (where created_at <= since)
                from patient, (select ?::timestamptz as since) moment where population_id = ?""",
                (row, i) -> new Changes(row.getLong(1), row.getLong(2), Math.max(0, patientsThen - row.getLong(3))),
                since.atOffset(ZoneOffset.UTC),
                populationId));
    }

    /** The ids are shuffled by a hash, so that the same patients come each time. */
    SortedMap<String, Patient> sample(String populationId, @Nullable String diagnosis, int most) {
        String chosen = diagnosis == null ? "" : "and document::json ->> 'diagnosis' = ? ";
        return select(
                "and id in (select id from patient where population_id = ? " + chosen + "order by md5(id) limit ?)",
                Stream.of(populationId, populationId, diagnosis, most)
                        .filter(Objects::nonNull)
                        .toArray());
    }

    boolean delete(String populationId, String id) {
        return jdbc.update("delete from patient where population_id = ? and id = ?", populationId, id) > 0;
    }

    private SortedMap<String, Patient> select(String rest, Object... arguments) {
        var patients = new TreeMap<String, Patient>();
        RowCallbackHandler collect =
                row -> patients.put(row.getString(1), json.readValue(row.getString(2), Patient.class));
        jdbc.query("select id, document from patient where population_id = ? " + rest, collect, arguments);
        return patients;
    }
}
