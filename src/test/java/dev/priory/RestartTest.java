package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service as a real process on its embedded database, without the Vector API, stopped in the midst of an estimation. */
@Slow
class RestartTest {
    @TempDir
    private Path scratch;

    private final List<ProcessHandle> databases = new ArrayList<>();
    private ServiceProcess service;

    @Test
    void dataAndEstimationsSurviveKillsAndStops() throws Exception {
        Api api = start();
        api.post("/populations", "{'id': 'kept', 'model': 'spring'}").expect(201);
        api.post("/populations/kept/imports", "text/csv", Fixtures.example("springs.csv"))
                .expect(200);
        String export = api.get("/populations/kept/export").text();
        String estimation = Estimates.submit(api, "/populations/kept", Estimates.ENDLESS);
        awaitFitting();

        service.kill();
        assertThat(databases.get(0).isAlive())
                .as("PostgreSQL outlives a killed service")
                .isTrue();
        Api afterKill = start();

        assertThat(afterKill.key()).isEqualTo(api.key());
        assertThat(afterKill.get("/populations/kept/export").text()).isEqualTo(export);
        awaitFitting();

        assertThat(service.stop()).isTrue();
        assertThat(scratch.resolve("data/postgres/postmaster.pid")).doesNotExist();
        assertThat(service.log()).doesNotContain("ERROR", api.key());
        Api afterStop = start();

        awaitFitting();
        afterStop.post(estimation + "/cancel", "").expect(200);
        Estimates.run(
                afterStop, "/populations/kept", "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 50}}");
        afterStop.post("/populations/kept/predictions", "{'patientId': 's001'}").expect(201);
    }

    private void awaitFitting() {
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> service.log().contains("is fitting its priors"));
    }

    private Api start() throws IOException {
        service = new ServiceProcess(scratch, ServiceProcess.BRISK, Map.of("PRIORY_HEARTBEAT", "1s"));
        String address = service.address();
        Path pidFile = scratch.resolve("data/postgres/postmaster.pid");
        if (Files.exists(pidFile)) {
            ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).get(0))).ifPresent(databases::add);
        }
        return new Api(
                address, Files.readString(scratch.resolve("data/admin.key")).strip());
    }

    @AfterEach
    void stop() {
        service.close();
        databases.forEach(ProcessHandle::destroy);
    }
}
