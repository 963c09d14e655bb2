package dev.priory.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.testing.Slow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;

@Slow
class EmbeddedDatabaseTest {
    @Test
    void isDurablePrivateAndKeepsItsDataAcrossRestarts(@TempDir Path temporary) throws Exception {
        Path home = temporary.resolve("a data directory");
        try (var database = EmbeddedDatabase.start(home);
                var pool = database.newPool()) {
            var sql = new JdbcTemplate(pool);
            Function<String, String> setting = name -> sql.queryForObject("show " + name, String.class);
            assertThat(Stream.of("fsync", "synchronous_commit", "full_page_writes")
                            .map(setting))
                    .containsOnly("on");
            assertThat(setting.apply("listen_addresses")).isEqualTo("127.0.0.1");
            assertThat(setting.apply("unix_socket_directories")).isEmpty();
            assertThat(setting.apply("server_encoding")).isEqualTo("UTF8");
            assertThat(sql.queryForList("select auth_method from pg_hba_file_rules", String.class))
                    .containsOnly("scram-sha-256");
            assertThatThrownBy(() -> DriverManager.getConnection(database.jdbcUrl(), "postgres", "postgres"))
                    .hasMessageContaining("password authentication failed");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home)))
                    .isEqualTo("rwx------");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve("postgres.password"))))
                    .isEqualTo("rw-------");

            assertThatThrownBy(() -> EmbeddedDatabase.start(home)).hasMessageContaining("Another Priory is using");
            sql.execute("create table kept as select 42 as answer");
        }

        // As after a reboot: the file names a process that lives, and is no PostgreSQL.
        Process stranger = new ProcessBuilder("sleep", "60").start();
        Files.writeString(home.resolve("postgres/postmaster.pid"), stranger.pid() + "\n");
        try (var database = EmbeddedDatabase.start(home);
                var pool = database.newPool()) {
            assertThat(new JdbcTemplate(pool).queryForObject("select answer from kept", Integer.class))
                    .isEqualTo(42);
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            stranger.destroy();
        }

        Files.delete(home.resolve("postgres.password"));
        assertThatThrownBy(() -> EmbeddedDatabase.start(home)).hasMessageContaining("has lost its password file");
    }
}
