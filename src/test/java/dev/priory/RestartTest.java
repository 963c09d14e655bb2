package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The service as a real process on its embedded database, without the Vector API, stopped in the midst of an estimation. */
class RestartTest {
    private static final Pattern ADDRESS = Pattern.compile("Swagger UI is at (http://[\\d.:]+)");

    @TempDir
    private Path scratch;

    private final List<ProcessHandle> databases = new ArrayList<>();
    private Process service;
    private Path log;

    @Test
    void dataAndEstimationsSurviveKillsAndStops() throws Exception {
        Api api = start();
        api.post("/populations", "{'id': 'kept', 'model': 'spring'}").expect(201);
        api.post("/populations/kept/imports", "text/csv", Fixtures.example("springs.csv"))
                .expect(200);
        String export = api.get("/populations/kept/export").text();
        String estimation = Estimates.submit(api, "/populations/kept", Estimates.ENDLESS);
        JsonNode firstStart =
                Estimates.await(api, estimation, Estimates::isComputing).get("startedAt");

        service.destroyForcibly().waitFor();
        assertThat(databases.get(0).isAlive())
                .as("PostgreSQL outlives a killed service")
                .isTrue();
        Api afterKill = start();

        assertThat(afterKill.key()).isEqualTo(api.key());
        assertThat(afterKill.get("/populations/kept/export").text()).isEqualTo(export);
        JsonNode secondStart = Estimates.await(
                        afterKill,
                        estimation,
                        e -> Estimates.isComputing(e) && !e.get("startedAt").equals(firstStart))
                .get("startedAt");

        service.destroy();
        assertThat(service.waitFor(1, TimeUnit.MINUTES)).isTrue();
        assertThat(scratch.resolve("data/postgres/postmaster.pid")).doesNotExist();
        assertThat(Files.readString(log)).doesNotContain("ERROR", api.key());
        Api afterStop = start();

        Estimates.await(
                afterStop,
                estimation,
                e -> Estimates.isComputing(e) && !e.get("startedAt").equals(secondStart));
        afterStop.post(estimation + "/cancel", "").expect(200);
        Estimates.run(
                afterStop, "/populations/kept", "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 50}}");
        afterStop.post("/populations/kept/predictions", "{'patientId': 's001'}").expect(201);
    }

    private Api start() throws IOException {
        log = Files.createTempFile(scratch, "service", ".log");
        var builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                Priory.class.getName(),
                "--db-scheduler.heartbeat-interval=1s");
        builder.environment().keySet().removeIf(name -> name.startsWith("PRIORY_") || name.startsWith("SPRING_"));
        builder.environment().put("PRIORY_PORT", "0");
        builder.environment().put("PRIORY_DATA_DIR", scratch.resolve("data").toString());
        service = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();

        Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .until(() -> !service.isAlive()
                        || ADDRESS.matcher(Files.readString(log)).find());
        Path pidFile = scratch.resolve("data/postgres/postmaster.pid");
        if (Files.exists(pidFile)) {
            ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).get(0))).ifPresent(databases::add);
        }
        Matcher address = ADDRESS.matcher(Files.readString(log));
        assertThat(address.find()).as(Files.readString(log)).isTrue();
        return new Api(
                address.group(1),
                Files.readString(scratch.resolve("data/admin.key")).strip());
    }

    @AfterEach
    void stop() throws InterruptedException {
        service.destroy();
        if (!service.waitFor(1, TimeUnit.MINUTES)) {
            service.destroyForcibly();
        }
        databases.forEach(ProcessHandle::destroy);
    }
}
