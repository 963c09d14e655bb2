package dev.priory.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Progress;
import dev.priory.population.Patients;
import dev.priory.priors.EstimationRequest;
import dev.priory.priors.PriorNodes;
import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Models;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Slow
class SamplingTest {
    private final Api api = TestService.api();
    private final String population = Fixtures.population("spring", SamplingJobs.springs(3));
    private final String id = population.replace("/populations/", "");

    private JsonNode estimate(int steps) {
        return Estimates.run(api, population, SamplingJobs.request(steps));
    }

    private long rows(String table) {
        return TestService.bean(JdbcClient.class)
                .sql("select count(*) from " + table + " and population_id = ?")
                .param(id)
                .query(Long.class)
                .single();
    }

    /** The estimation has these chains, and the prior that the engine gives for these patients in one go. */
    private void assertFresh(JsonNode estimation, List<Subject> subjects, int reused, int continued, int fresh) {
        JsonMapper json = JsonMapper.shared();
        EstimationSettings settings = json.treeToValue(estimation.get("settings"), EstimationRequest.class)
                .toSettings();
        DiscretePrior expected = (DiscretePrior)
                Estimator.estimate(Models.bundled("spring"), subjects, settings, null, Workers.of(1), Progress.NONE)
                        .priors()
                        .get(1)
                        .prior();
        PriorNodes actual = json.readValue(SamplingJobs.result(api, estimation), PriorNodes.class);

        assertThat(actual.nodes()).isDeepEqualTo(expected.nodes());
        assertThat(actual.weights()).isEqualTo(expected.weights());
        assertThat(json.treeToValue(estimation.get("chains"), ChainCounts.class))
                .isEqualTo(new ChainCounts(reused, continued, fresh));
    }

    private List<Subject> subjects() {
        return TestService.bean(Patients.class).cohort(id).subjects();
    }

    private void measure(String patient, double value) {
        api.put(
                        population + "/patients/" + patient,
                        "{'measurements': [{'time': 1, 'observable': 'position', 'value': " + value + "}]}")
                .expect(200);
    }

    @Test
    void storedChainsAreUsedWheneverThatGivesTheResultOfAFreshRun() {
        api.put(population + "/patients/unmeasured", "{}").expect(201);
        JsonNode first = estimate(200);
        assertFresh(first, subjects(), 0, 0, 3);
        assertThat(first.at("/priors/0/provenance/dataDigest").asString())
                .isEqualTo(TestService.bean(Patients.class).cohort(id).digest());

        measure("s002", 3);
        assertFresh(estimate(200), subjects(), 2, 0, 1);
        assertFresh(estimate(500), subjects(), 0, 3, 0);
        assertFresh(estimate(300), subjects(), 0, 0, 3);
        assertFresh(estimate(500), subjects(), 3, 0, 0);

        measure("s002", 4);
        estimate(500);
        assertThat(rows("chain_state where patient_id = 's001'")).isEqualTo(1);
        assertThat(rows("chain_state where patient_id = 's002'"))
                .as("the last two fingerprints")
                .isEqualTo(2);
        assertThat(rows("estimation_patient where (document is not null or nodes is not null)"))
                .isZero();

        api.delete(population + "/patients/s002").expect(204);
        assertThat(rows("chain_state where patient_id = 's002'") + rows("estimation_patient where patient_id = 's002'"))
                .isZero();
    }

    @Test
    void unconvergedChainsAreListedAndWarnOfThemselvesInThePriorAndItsPredictions() {
        JsonNode estimation = estimate(100);
        JsonNode prior = Estimates.prior(estimation, "NPMLE", "");
        JsonNode page = api.get("/estimations/" + estimation.get("id").asString() + "/chains?size=2&page=1")
                .expect(200);

        assertThat(page.get("total").asInt()).isEqualTo(3);
        assertThat(page.findValuesAsString("patientId")).containsExactly("s003");
        assertThat(page.at("/items/0/diagnostics/steps").asInt()).isEqualTo(100);
        assertThat(page.at("/items/0/diagnostics/parameters").propertyNames())
                .contains("worstRHat", "smallestEffectiveSampleSize");
        assertThat(prior.findValuesAsString("code")).contains("CHAINS_NOT_CONVERGED");
        assertThat(api.post(population + "/predictions", "{'patientId': 's001', 'priorId': " + prior.get("id") + "}")
                        .expect(201)
                        .findValuesAsString("code"))
                .contains("CHAINS_NOT_CONVERGED");
        api.get("/estimations/" + UUID.randomUUID() + "/chains").problem(404);
        assertThat(api.post(population + "/estimations", SamplingJobs.request(1))
                        .problem(422))
                .startsWith("nodes.steps");
    }

    @Test
    void laterChangesAreNotSeenButADeletedPatientIsLeftOut() {
        List<Subject> submitted = subjects();
        String path = Estimates.submit(api, population, SamplingJobs.request(2000));
        measure("s001", 3);
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> rows("estimation_patient where wanted_steps > 0") > 0);
        api.delete(population + "/patients/s003").expect(204);

        JsonNode estimation = Estimates.await(api, path, e -> e.has("finishedAt"));

        assertFresh(estimation, submitted.subList(0, 2), 0, 0, 2);
        assertThat(estimation.get("warnings").findValuesAsString("code")).contains("PATIENTS_DELETED");
        assertThat(rows("chain_state where patient_id = 's003'")).isZero();
    }

    /** In the order of arrival, the short job would wait for 300 slices. */
    @Test
    void aShortJobTakesTurnsWithALongOneWhoseCancellationEndsItsTasks() {
        String crowd = Fixtures.population("spring", SamplingJobs.springs(300));
        String endless = Estimates.submit(api, crowd, "{'nodes': {'steps': 100000000}}");
        Estimates.await(api, endless, e -> e.at("/progress/stage").asString().equals("sampling"));

        estimate(100);

        assertThat(TestService.bean(JdbcClient.class)
                        .sql("select count(*) from chain_state where population_id = ?")
                        .param(crowd.replace("/populations/", ""))
                        .query(Long.class)
                        .single())
                .isLessThan(300);
        assertThat(api.send(api.anonymous("/actuator/prometheus").header("Authorization", "Bearer " + api.key()))
                        .text())
                .containsPattern("priory_samplings 30\\d")
                .contains(
                        "priory_estimations{status=\"RUNNING\"} 1",
                        "priory_estimation_duration_seconds_count{status=\"SUCCEEDED\"}",
                        "priory_task_duration_seconds_sum{task=\"sampling\"}");
        api.send(api.anonymous("/actuator/prometheus")).problem(401);
        api.post(endless + "/cancel", "").expect(200);
        Awaitility.await()
                .atMost(Duration.ofSeconds(30))
                .until(() -> TestService.bean(Queues.class).samplings() == 0);
    }

    @Test
    void aPatientWhomNoChainCanStartForEndsTheJobWithTheReason() {
        String model = Fixtures.model("""
                id: never-sampled
                timeUnit: h
                parameters: {a: {prior: {distribution: uniform, min: 1, max: 2}}}
                observables: {y: {value: sqrt(a - t), error: {sd: 1}}}""");
        String hopeless = Fixtures.population(model, "patient,time,observable,value\nearly,0,y,1\nlate,5,y,1");

        JsonNode estimation = Estimates.await(
                api, Estimates.submit(api, hopeless, SamplingJobs.request(100)), e -> e.has("finishedAt"));

        assertThat(estimation.get("status").asString()).isEqualTo("FAILED");
        assertThat(estimation.get("error").asString()).contains("'late'");
    }
}
