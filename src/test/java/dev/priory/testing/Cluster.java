package dev.priory.testing;

import dev.priory.platform.database.EmbeddedDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.awaitility.Awaitility;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.FileSystemUtils;

/** A PostgreSQL of its own in a temporary directory, and service processes that share it. Closing ends them all. */
public final class Cluster implements AutoCloseable {
    private final String key = UUID.randomUUID() + "-" + UUID.randomUUID();
    private final List<ServiceProcess> processes = new ArrayList<>();
    private final Map<String, String> variables;
    private final Path scratch;
    private final EmbeddedDatabase database;
    private final DataSource dataSource;
    private final JdbcClient jdbc;

    /** {@code settings} are environment variables for every process. */
    public Cluster(Map<String, String> settings) throws IOException {
        scratch = Files.createTempDirectory("priory-cluster");
        database = EmbeddedDatabase.start(scratch);
        String url = "jdbc:postgresql://127.0.0.1:"
                + Files.readAllLines(scratch.resolve("postgres/postmaster.pid")).get(3) + "/postgres";
        String password = Files.readString(scratch.resolve("postgres.password")).strip();
        dataSource = new DriverManagerDataSource(url, "postgres", password);
        jdbc = JdbcClient.create(dataSource);
        variables = new HashMap<>(settings);
        variables.putAll(Map.of(
                "SPRING_DATASOURCE_URL",
                url,
                "SPRING_DATASOURCE_USERNAME",
                "postgres",
                "SPRING_DATASOURCE_PASSWORD",
                password,
                "PRIORY_ADMIN_KEY",
                key));
    }

    /** A process that sees one core. */
    public ServiceProcess start(String role, List<String> command) {
        return start(role, command, ServiceProcess.PRESENT_CODE);
    }

    /** The same for another program, such as {@code -jar} and a release's jar. */
    public ServiceProcess start(String role, List<String> command, List<String> program) {
        var own = new HashMap<>(variables);
        own.put("PRIORY_ROLE", role);
        var process = new ServiceProcess(
                scratch,
                Stream.concat(command.stream(), Stream.of("-XX:ActiveProcessorCount=1"))
                        .toList(),
                program,
                own);
        processes.add(process);
        return process;
    }

    public Api api(ServiceProcess process) {
        return new Api(process.address(), key);
    }

    public DataSource dataSource() {
        return dataSource;
    }

    public JdbcClient jdbc() {
        return jdbc;
    }

    public long count(String rows) {
        return jdbc.sql("select count(*) from " + rows).query(Long.class).single();
    }

    /** When its WAL writer is killed, PostgreSQL drops every connection, and recovers as it does from any crash. */
    public void crashDatabase() {
        long pid = jdbc.sql("select pid from pg_stat_activity where backend_type = 'walwriter'")
                .query(Long.class)
                .single();
        ProcessHandle.of(pid).orElseThrow().destroyForcibly();
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(() -> count("pg_stat_activity where backend_type = 'walwriter' and pid <> " + pid) == 1);
    }

    @Override
    public void close() throws IOException {
        processes.forEach(ServiceProcess::kill);
        database.close();
        FileSystemUtils.deleteRecursively(scratch);
    }
}
