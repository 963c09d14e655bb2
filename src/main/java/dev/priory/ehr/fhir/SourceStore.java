package dev.priory.ehr.fhir;

import dev.priory.ehr.fhir.merge.Source;
import java.util.Collection;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;
import tools.jackson.databind.json.JsonMapper;

@Repository
class SourceStore {
    private final JdbcTemplate jdbc;
    private final JsonMapper json;

    SourceStore(JdbcTemplate jdbc, JsonMapper json) {
        this.jdbc = jdbc;
        this.json = json;
    }

    List<Source> ofPatient(String populationId, String patientId) {
        return select("patient_id = ? order by resource", populationId, patientId);
    }

    List<Source> named(String populationId, Collection<String> names) {
        return select("names && ?::text[]", populationId, names.toArray(String[]::new));
    }

    /** The patients with a source that was not taken, or that denies something. Older rows may hold a NUL, on which JSON operators fail. */
    List<String> patientsInDoubt(String populationId) {
        return jdbc.query("""
                select distinct patient_id from fhir_source, cast(replace(document, '\\u0000', '\\ufffd') as json) as source
                where population_id = ? and (source ->> 'doubt' is not null or source -> 'denied' -> 0 is not null)""", (row, i) -> row.getString(1), populationId);
    }

    private List<Source> select(String condition, Object... arguments) {
        return jdbc.query(
                "select document from fhir_source where population_id = ? and " + condition,
                (row, i) -> json.readValue(row.getString(1), Source.class),
                arguments);
    }

    void putAll(String populationId, Collection<Source> sources) {
        jdbc.batchUpdate(
                """
        insert into fhir_source (population_id, resource, patient_id, names, document) values (?, ?, ?, ?, ?)
        on conflict (population_id, resource) do update
        set patient_id = excluded.patient_id, names = excluded.names, document = excluded.document""",
                sources.stream()
                        .map(source -> new Object[] {
                            populationId,
                            source.resource(),
                            source.patientId(),
                            source.names().toArray(String[]::new),
                            json.writeValueAsString(source)
                        })
                        .toList());
    }
}
