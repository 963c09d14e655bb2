package dev.priory.population;

import dev.priory.population.table.ColumnMapping;
import dev.priory.population.table.SavedMapping;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;

/** The column mappings of a population's latest imports, one for each header. */
@Repository
class MappingStore {
    private static final int KEPT = 20;

    private final JdbcTemplate jdbc;

    MappingStore(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** The latest first. */
    List<SavedMapping> of(String populationId) {
        return jdbc.query(
                "select header, map, ignore from column_mapping where population_id = ? order by id desc",
                (row, i) -> new SavedMapping(
                        row.getString(1),
                        new ColumnMapping(List.of((String[]) row.getArray(2).getArray()), List.of((String[])
                                row.getArray(3).getArray()))),
                populationId);
    }

    /** The caller holds the population's lock. */
    void save(String populationId, SavedMapping saved) {
        jdbc.update("""
                delete from column_mapping where population_id = ? and id not in (
                    select id from column_mapping where population_id = ? and header <> ? order by id desc limit ?)""", populationId, populationId, saved.header(), KEPT - 1);
        jdbc.update(
                "insert into column_mapping (population_id, header, map, ignore) values (?, ?, ?, ?)",
                populationId,
                saved.header(),
                saved.mapping().map().toArray(String[]::new),
                saved.mapping().ignore().toArray(String[]::new));
    }
}
