package dev.priory.releases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** A whole database as text, with a file for each table and a JSON object for each row. The embedded PostgreSQL has no pg_dump. */
final class Tables {
    private static final String SUFFIX = ".jsonl";

    private Tables() {}

    /** Fails where a table is empty, since the fixture would then say nothing about it. */
    static void dump(JdbcClient jdbc, Path directory) throws IOException {
        Files.createDirectories(directory);
        for (String table : names(jdbc)) {
            List<String> rows = jdbc.sql("select row_to_json(t)::text from " + table + " t order by t")
                    .query(String.class)
                    .list();
            assertThat(rows)
                    .as("the rows of %s, which Scenario has to fill", table)
                    .isNotEmpty();
            Files.write(directory.resolve(table + SUFFIX), rows);
        }
    }

    /** Gives an empty database the release's schema and rows, as if the release had just been stopped. */
    static void restore(DataSource database, Release release) throws IOException, SQLException {
        Flyway.configure()
                .dataSource(database)
                .target(String.valueOf(release.schemaVersion()))
                .load()
                .migrate();
        try (Connection connection = database.getConnection()) {
            JdbcClient jdbc = JdbcClient.create(new SingleConnectionDataSource(connection, true));
            // Foreign keys go unchecked in this session, so the tables can come in any order.
            jdbc.sql("set session_replication_role = replica").update();
            // The release's own history takes its place, with the checksums that Flyway will verify.
            jdbc.sql("truncate flyway_schema_history").update();
            for (String table : names(jdbc)) {
                List<String> rows = Files.readAllLines(release.tables().resolve(table + SUFFIX));
                int restored = jdbc.sql(
                                "insert into %s overriding system value select * from json_populate_recordset(null::%<s, ?::json)"
                                        .formatted(table))
                        .param("[" + String.join(",", rows) + "]")
                        .update();
                assertThat(restored).as("the rows of %s", table).isPositive();
            }
            continueSequences(jdbc);
            bringToThePresent(jdbc);
        }
    }

    private static void continueSequences(JdbcClient jdbc) {
        jdbc.sql("""
                select format('select setval(pg_get_serial_sequence(%L, %L), max(%I)) from %I', table_name, column_name, column_name, table_name)
                from information_schema.columns where table_schema = 'public' and is_identity = 'YES'""")
                .query(String.class)
                .list()
                .forEach(statement -> jdbc.sql(statement).query().singleValue());
    }

    /** Tasks are due and sessions are fresh, whether this machine's clock is before or after the recording. */
    static void bringToThePresent(JdbcClient jdbc) {
        jdbc.sql("update scheduled_tasks set execution_time = now()").update();
        jdbc.sql("update sampling_tasks set execution_time = now()").update();
        jdbc.sql(
                        "update spring_session set creation_time = :now, last_access_time = :now, expiry_time = :now + 1000 * max_inactive_interval")
                .param("now", System.currentTimeMillis())
                .update();
    }

    /** Each {@code table.column} in which some row holds the text, as characters or as UTF-8 among bytes. */
    static List<String> columnsHolding(JdbcClient jdbc, String text) {
        String hex = HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8));
        return names(jdbc).stream()
                .flatMap(table -> jdbc
                        .sql("select distinct key from " + table
                                + " t, jsonb_each_text(to_jsonb(t)) where strpos(value, ?) > 0 or strpos(value, ?) > 0")
                        .params(text, hex)
                        .query(String.class)
                        .list()
                        .stream()
                        .map(column -> table + "." + column))
                .toList();
    }

    private static List<String> names(JdbcClient jdbc) {
        return jdbc.sql("select tablename from pg_tables where schemaname = 'public' order by 1")
                .query(String.class)
                .list();
    }
}
