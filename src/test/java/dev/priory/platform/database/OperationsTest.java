package dev.priory.platform.database;

import static dev.priory.testing.ServiceProcess.ADDRESS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.Priory;
import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Slow;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A real process with tight limits and JSON logs, on a PostgreSQL that the test stops and starts. */
@Slow
class OperationsTest {
    private static final String KEY = UUID.randomUUID().toString();
    private static final int RATE = 40;

    @TempDir
    private static Path scratch;

    private static EmbeddedDatabase database;
    private static Process service;
    private static Api admin;

    @BeforeAll
    static void start() throws IOException {
        database = EmbeddedDatabase.start(scratch);
        // Without the tests' own logging configuration.
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.endsWith("test-classes"))
                .collect(Collectors.joining(File.pathSeparator));
        var builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx512m",
                "-cp",
                classPath,
                Priory.class.getName());
        builder.environment().keySet().removeIf(name -> name.startsWith("PRIORY_") || name.startsWith("SPRING_"));
        builder.environment()
                .putAll(Map.of(
                        "PRIORY_PORT", "0",
                        "PRIORY_ADMIN_KEY", KEY,
                        "PRIORY_LOG_FORMAT", "ecs",
                        "PRIORY_LOG_LEVEL", "debug",
                        "PRIORY_MAX_COMPUTE_TIME", "3s",
                        "PRIORY_MAX_REQUESTS_PER_SECOND", String.valueOf(RATE),
                        "SPRING_DATASOURCE_URL", database.jdbcUrl(),
                        "SPRING_DATASOURCE_USERNAME", "postgres",
                        "SPRING_DATASOURCE_PASSWORD",
                                Files.readString(scratch.resolve("postgres.password"))
                                        .strip()));
        service = builder.redirectErrorStream(true)
                .redirectOutput(scratch.resolve("log").toFile())
                .start();
        Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .until(() -> !service.isAlive() || ADDRESS.matcher(log()).find());
        Matcher address = ADDRESS.matcher(log());
        assertThat(address.find()).as(log()).isTrue();
        admin = new Api(address.group(1), KEY);
    }

    @AfterAll
    static void stop() throws IOException, InterruptedException {
        service.destroy();
        if (!service.waitFor(1, TimeUnit.MINUTES)) {
            service.destroyForcibly();
        }
        database.close();
    }

    private static String log() throws IOException {
        return Files.readString(scratch.resolve("log"));
    }

    /** Each test has a key of its own, and so its own rate. */
    private static Api newClient() {
        return new Api(
                admin.address(),
                admin.post("/keys", "{'name': 'test', 'role': 'admin'}")
                        .expect(201)
                        .get("key")
                        .asString());
    }

    private static int probe(String name) {
        return admin.send(admin.anonymous("/actuator/health/" + name)).status();
    }

    private static void activate(Api api, String population, String prior) {
        api.put(
                        population + "/active-prior",
                        "{'priorId': "
                                + api.post(population + "/priors", prior)
                                        .expect(201)
                                        .get("id") + "}")
                .expect(200);
    }

    @Test
    void anOutageGives503AndEndsWithoutARestart() throws IOException {
        Api api = newClient();
        api.post("/populations", "{'id': 'kept', 'model': 'spring'}").expect(201);
        assertThat(probe("readiness")).isEqualTo(200);

        OrphanGuard.clear(scratch.toRealPath().resolve("postgres"));
        try {
            api.get("/populations/kept").problem(503);
            Awaitility.await().atMost(Duration.ofSeconds(30)).until(() -> probe("readiness") == 503);
            Api.Reply refused = api.put("/populations/kept/patients/p", "{}");
            refused.problem(503);
            assertThat(refused.header("Retry-After"))
                    .as("refused without waiting for the pool")
                    .isEqualTo("5");
            assertThat(probe("liveness")).isEqualTo(200);
        } finally {
            database.revive();
        }

        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> probe("readiness") == 200
                        && api.get("/populations/kept").status() == 200);
        api.put("/populations/kept/patients/p", "{}").expect(201);
    }

    @Test
    void aCallerPastTheRateWaitsAndOthersDoNot() {
        Api hasty = newClient();
        Api.Reply refused = Stream.generate(() -> hasty.get("/nothing"))
                .limit(100 * RATE)
                .filter(reply -> reply.status() == 429)
                .findFirst()
                .orElseThrow();

        assertThat(refused.problem(429)).contains(RATE + " requests a second");
        assertThat(refused.header("Retry-After")).isEqualTo("1");
        admin.get("/models").expect(200);
        Awaitility.await().until(() -> hasty.get("/models").status() == 200);
    }

    @Test
    void bothVersionsDrawOnOneRate() {
        Api hasty = newClient();
        // The caller's second can end between the two requests, so the pair is repeated.
        assertThat(Stream.generate(() -> hasty.get("/nothing"))
                        .limit(100 * RATE)
                        .filter(reply -> reply.status() == 429)
                        .limit(RATE / 2)
                        .anyMatch(reply -> hasty.v1().get("/models").status() == 429))
                .isTrue();
    }

    @Test
    void aComputationPastItsTimeIsStopped() {
        Api api = newClient();
        // Each dose allows a thousand more steps, and each step takes 3,000 sines.
        String rate = IntStream.range(1, 300)
                .mapToObj(i -> "sin(" + i + " * k * t + x%1$d)")
                .collect(Collectors.joining(" + "));
        String states = IntStream.range(0, 10)
                .mapToObj(i -> ("'x%1$d': {'initial': 0, 'rate': '" + rate + "'}").formatted(i))
                .collect(Collectors.joining(", "));
        api.post("/models", """
                {'id': 'slow', 'timeUnit': 'h', 'parameters': {'k': {'prior': {'distribution': 'uniform', 'min': 1, 'max': 2}}},
                 'states': {%s}, 'inputs': {'in': {'state': 'x0'}},
                 'observables': {'y': {'value': 'x0 + x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9', 'error': {'sd': 1}}}}""".formatted(states)).expect(201);
        api.post("/populations", "{'id': 'slow', 'model': 'slow'}").expect(201);
        activate(api, "/populations/slow", "{'parameters': ['k'], 'nodes': [[1.5]], 'weights': [1]}");
        String doses = "'doses': [{'time': 0, 'input': 'in', 'amount': 1, 'count': 10000, 'interval': 1}]";

        assertThat(api.post("/models/slow/simulations", "{" + doses + ", 'times': [10000]}")
                        .problem(422))
                .contains("limit of 3.0 seconds");
        assertThat(api.post("/populations/slow/predictions", "{'patient': {" + doses + "}, 'times': [10000]}")
                        .problem(422))
                .contains("limit of 3.0 seconds");
        api.put(
                        "/populations/slow/patients/p",
                        "{" + doses + ", 'measurements': [{'time': 10000, 'observable': 'y', 'value': 1}]}")
                .expect(201);
        assertThat(api.post("/populations/slow/priors", "{'parameters': ['k'], 'nodes': [[1.5]], 'weights': [1]}")
                        .problem(422))
                .contains("limit of 3.0 seconds");
    }

    @Test
    void theLogIsJsonWithoutPatientsOrKeys() throws Exception {
        Api api = newClient();
        String patient = "/populations/logged/patients/MRN4711";
        String record =
                "{'diagnosis': 'porphyria', 'measurements': [{'time': 1, 'observable': 'position', 'value': 2.7182818}]}";
        api.post("/populations", "{'id': 'logged', 'model': 'spring'}").expect(201);
        activate(api, "/populations/logged", "{'parameters': ['K'], 'nodes': [[20]], 'weights': [1]}");
        api.put(patient, record).expect(201);
        api.put(patient, record.replace("position", "porphyria")).problem(422);
        api.put(patient, record + "MRN4711").problem(400);
        api.post(patient, record).problem(405);
        api.get(patient + "/more").problem(404);
        api.get(patient + "%2F").problem(400);
        api.get(patient + ";x").problem(400);
        api.get("/populations/logged/predictions?size=MRN4711").problem(400);
        new Api(api.address(), "priory_MRN4711").get(patient).problem(401);
        api.post("/populations/logged/predictions", "{'patientId': 'MRN4711'}").expect(201);
        api.post(
                        "/populations/logged/imports",
                        "text/csv",
                        "patient,time,observable,value\nMRN4711,x,position,2.7182818")
                .problems(422);
        api.post(
                "/populations/logged/fhir",
                "{'resourceType': 'Observation', 'MRN4711': 2.7182818, 'status': 'porphyria'}");
        Estimates.await(
                new Api(api.address(), KEY),
                Estimates.submit(api, "/populations/logged", "{'methods': ['NPMLE']}"),
                e -> e.has("finishedAt"));
        String failedRequest;
        try (var pool = database.newPool()) {
            // A fault whose exception quotes the stored record.
            new JdbcTemplate(pool)
                    .update("update patient set document = '{\"timeZero\": \"porphyria\"}' where id = 'MRN4711'");
            Api.Reply failed = api.get(patient);
            failed.problem(500);
            failedRequest = failed.header("X-Request-Id");
        }

        String log = log();
        assertThat(log).doesNotContain("MRN4711", "porphyria", "2.7182818", api.key(), KEY);
        List<JsonNode> lines = log.substring(0, log.lastIndexOf('\n'))
                .lines()
                .filter(line -> line.startsWith("{"))
                .map(JsonMapper.shared()::readTree)
                .toList();
        assertThat(lines).anySatisfy(line -> {
            assertThat(line.path("requestId").asString("")).isEqualTo(failedRequest);
            assertThat(line.at("/error/stack_trace").asString("")).contains("PatientStore");
        });
        assertThat(lines)
                .anyMatch(line ->
                        line.path("route").asString("").equals("/api/v2/populations/{id}/patients/{patientId}"));
    }
}
