package dev.priory.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Cluster;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The present code on each release's database. The tests are the steps of one visit, in the order in which
 * {@link Recorder} took them. The answers were recorded with the Vector API, and are repeated without it.
 */
@ParameterizedClass(name = "release {0}")
@MethodSource("dev.priory.releases.Release#all")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Slow
class ReleasesTest {
    private static Cluster cluster;
    private static Api api;

    private final Release release;

    ReleasesTest(Release release) {
        this.release = release;
    }

    /** Without a worker, so that the queue stays as it is for now. */
    @BeforeParameterizedClassInvocation
    static void upgrade(Release release) throws IOException, SQLException {
        cluster = new Cluster(Map.of());
        Tables.restore(cluster.dataSource(), release);
        api = cluster.api(cluster.start("api", ServiceProcess.BRISK));
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        cluster.close();
    }

    @Test
    @Order(1)
    void whatWasStoredReadsTheSame() {
        assertSameAnswers(Release.READS, Comparison.STORED);
    }

    @Test
    @Order(2)
    void aSessionStaysSignedIn() {
        var visitor = new Visitor(api.address());
        visitor.cookies().putAll(release.manifest().cookies());

        assertThat(visitor.page("/dashboard")
                        .select("a[href^=/dashboard/populations/]")
                        .eachAttr("href"))
                .isNotEmpty()
                .allMatch(link -> link.startsWith("/dashboard/populations/ward"));
    }

    @Test
    @Order(3)
    void storedModelsAndPriorsGiveTheSameResults() {
        assertSameAnswers(Release.COMPUTATIONS, Comparison.COMPUTED);
    }

    @Test
    @Order(4)
    void eachRecordedPredictionFollowsFromItsInput() {
        List<Exchange> records = release.answers(Release.READS, Exchange.class).stream()
                .filter(read -> read.path().matches("/api/v\\d+/predictions/[^/]+"))
                .toList();

        assertThat(records).isNotEmpty().allSatisfy(read -> {
            JsonNode recorded = read.answer();
            String path = read.path()
                    .replaceFirst(
                            "/predictions/.*",
                            "/populations/" + recorded.get("population").asString() + "/predictions");
            JsonNode repeated = Exchange.send(api, "POST", path, null, recorded.get("input"))
                    .succeeded()
                    .answer();
            assertThat(Comparison.COMPUTED.differences(read.path(), resultsOf(recorded), resultsOf(repeated)))
                    .isEmpty();
        });
    }

    /** An input holds the patient's data. It holds neither their id nor what was in doubt about their record. */
    private static JsonNode resultsOf(JsonNode prediction) {
        return ((ObjectNode) prediction).deepCopy().without(List.of("patientId", "warnings"));
    }

    @Test
    @Order(5)
    void aDeletedPatientStaysOnlyInTheAuditTrail() {
        for (String patient : release.manifest().deletedPatients()) {
            assertThat(Tables.columnsHolding(cluster.jdbc(), patient))
                    .as(patient)
                    .hasSizeGreaterThan(2);
        }

        assertSameAnswers(Release.DELETIONS, Comparison.STORED);

        assertErased();
    }

    @Test
    @Order(6)
    void queuedEstimationsFinishAsTheyWouldHave() {
        cluster.start("worker", ServiceProcess.BRISK).address();

        assertThat(release.answers(Release.QUEUE, FinishedJob.class)).allSatisfy(job -> {
            JsonNode estimation = FinishedJob.await(api, job.path());
            assertThat(estimation.get("status").asString())
                    .as(estimation.toString())
                    .isEqualTo("SUCCEEDED");
            if (job.result() == null || job.result().isNull()) {
                assertThat(successRate(estimation, 0.05)).isGreaterThan(0.5);
                assertThat(successRate(estimation, 0.25)).isLessThan(0.5);
            } else {
                assertThat(Comparison.FITTED.differences(
                                job.path(), job.result(), FinishedJob.resultOf(api, job.path())))
                        .isEmpty();
            }
        });
        assertErased();
    }

    /**
     * Under the recommended prior, for a patient of {@link Scenario}'s model with this rate of elimination. The treatment
     * aims at a trough of 3 mg/L. The true one is 10 at 0.05 an hour, and 0.5 at 0.25.
     */
    private static double successRate(JsonNode estimation, double ke) {
        List<String> levels = IntStream.of(1, 3, 6, 10, 15, 20)
                .mapToObj(time -> "{'time': %d, 'observable': 'level', 'value': %s}"
                        .formatted(time, 300.0 / 32 * Math.exp(-ke * time)))
                .toList();
        String request =
                "{'priorId': %s, 'patient': {'doses': [{'time': 0, 'input': 'iv', 'amount': 300}], 'measurements': %s}}"
                        .formatted(estimation.get("recommendedPriorId"), levels);
        return api.post("/populations/" + estimation.get("population").asString() + "/predictions", request)
                .expect(201)
                .at("/treatments/standard/successRate")
                .asDouble();
    }

    private void assertErased() {
        assertThat(release.manifest().deletedPatients())
                .isNotEmpty()
                .allSatisfy(patient -> assertThat(Tables.columnsHolding(cluster.jdbc(), patient))
                        .as(patient)
                        .containsExactly("audit_event.patient_id"));
    }

    private void assertSameAnswers(String file, Comparison comparison) {
        List<String> differences = release.answers(file, Exchange.class).stream()
                .flatMap(released -> comparison.differences(released, released.repeatAt(api)).stream())
                .toList();
        assertThat(differences.stream().limit(40))
                .as("the first of %d differences", differences.size())
                .isEmpty();
    }
}
