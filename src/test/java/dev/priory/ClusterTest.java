package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Cluster;
import dev.priory.testing.Estimates;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** An API process, a worker and a process that is both, on one PostgreSQL. */
@Slow
class ClusterTest {
    private static final String TABLE = SamplingJobs.springs(4);
    private static final String REQUEST = SamplingJobs.request(25_000);

    @Test
    void aJobOutlivesAWorkerAndTheDatabaseWithTheSamePrior() throws Exception {
        try (var cluster = new Cluster(Map.of("PRIORY_HEARTBEAT", "500ms", "PRIORY_SLICE", "200ms"))) {
            ServiceProcess front = cluster.start("api", ServiceProcess.BRISK);
            ServiceProcess victim = cluster.start("all", ServiceProcess.BRISK);
            ServiceProcess worker = cluster.start("worker", ServiceProcess.BRISK);
            Api api = cluster.api(front);
            assertThat(cluster.api(worker).get("/models").problem(404)).contains("is a worker");
            String calm = SamplingJobs.population(api, "calm", "spring", TABLE);
            JsonNode undisturbed = Estimates.run(api, calm, REQUEST);
            activationReachesBoth(api, cluster.api(victim), calm);

            String rough = SamplingJobs.population(api, "rough", "spring", TABLE);
            String path = Estimates.submit(api, rough, REQUEST);
            // Each has one thread to sample with, so with two tasks taken the victim holds one.
            await(() -> cluster.count(
                            "sampling_tasks where picked and exists (select from chain_state where population_id = 'rough')")
                    == 2);
            victim.kill();
            api.put(rough + "/patients/s001", "{}").expect(200);
            assertThat(api.get(path).expect(200).at("/progress/stage").asString())
                    .isEqualTo("sampling");
            cluster.crashDatabase();
            await(() -> cluster.count("estimation where finished_at is null") == 0);
            await(() -> api.get(path).status() == 200);

            assertThat(SamplingJobs.result(api, api.get(path).expect(200)))
                    .isEqualTo(SamplingJobs.result(api, undisturbed));
            assertThat(api.get(rough + "/priors").expect(200).get("total").asInt())
                    .isEqualTo(2);

            await(() -> cluster.count("sampling_tasks") == 0);
            Estimates.submit(api, calm, SamplingJobs.request(100_000_000));
            await(() -> cluster.count("chain_state where steps > 25000") > 0);
            assertThat(worker.stop()).isTrue();
            assertThat(cluster.count("sampling_tasks where not picked"))
                    .as("handed back, and not taken by the API")
                    .isEqualTo(4);
            assertThat(front.log() + victim.log() + worker.log())
                    .doesNotContain("s001", TABLE.lines().toList().get(1).split(",", -1)[3], api.key());
        }
    }

    private static void activationReachesBoth(Api one, Api other, String population) {
        for (int stiffness : List.of(15, 30)) {
            JsonNode prior = one.post(
                            population + "/priors",
                            "{'parameters': ['K'], 'nodes': [[" + stiffness + "]], 'weights': [1]}")
                    .expect(201);
            one.put(population + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                    .expect(200);
            assertThat(other.post(population + "/predictions", "{'patientId': 's002'}")
                            .expect(201)
                            .get("priorId"))
                    .isEqualTo(prior.get("id"));
        }
    }

    private static void await(java.util.concurrent.Callable<Boolean> condition) {
        Awaitility.await().atMost(Duration.ofMinutes(2)).until(condition);
    }
}
