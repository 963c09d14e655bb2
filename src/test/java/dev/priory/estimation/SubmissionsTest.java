package dev.priory.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.TestService;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SubmissionsTest {
    private static final String REQUEST = SamplingJobs.request(100);

    private final Api api = TestService.api();
    private final String population = Fixtures.population("spring", SamplingJobs.springs(2));

    @Test
    void aKeyGivesOneEstimationHoweverOftenItIsSent() {
        Set<String> locations = IntStream.range(0, 6)
                .parallel()
                .mapToObj(i ->
                        SamplingJobs.submit(api, population, REQUEST, "monday").header("Location"))
                .collect(Collectors.toSet());

        assertThat(locations).singleElement().asString().startsWith("/api/v2/estimations/");
        assertThat(SamplingJobs.submit(api, population, SamplingJobs.request(101), "monday")
                        .problem(422))
                .startsWith("Idempotency-Key");
        SamplingJobs.submit(api, population, REQUEST, "x".repeat(256)).problem(400);
        assertThat(api.get(population + "/estimations").expect(200).get("total").asInt())
                .isEqualTo(1);
        api.delete(population).expect(204);
    }

    @Test
    void aFullQueueRefusesAllButARetry() {
        SamplingJobs.submit(api, population, REQUEST, "in-time").expect(202);
        // These have no tasks, and so stay queued.
        IntStream.range(0, TestService.bean(JobSettings.class).maxOpenEstimations())
                .forEach(i -> TestService.bean(EstimationRepository.class)
                        .save(new EstimationEntity(population.replace("/populations/", ""), "{}", null)));
        try {
            Api.Reply refused = SamplingJobs.submit(api, population, REQUEST, "late");
            assertThat(refused.problem(429)).contains("limit");
            assertThat(refused.header("Retry-After")).isEqualTo("5");
            SamplingJobs.submit(api, population, REQUEST, "in-time").expect(202);
        } finally {
            api.delete(population).expect(204);
        }
    }
}
