package dev.priory.bench;

import dev.priory.testing.Api;
import dev.priory.testing.Cluster;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.ServiceProcess;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;

/** One sampling job on two one-core workers, and then the same on one of them. */
public final class WorkersBenchmark {
    private static final int PROBE_STEPS = 300;

    private static final List<String> WORKER =
            List.of(ServiceProcess.java(), "--add-modules=jdk.incubator.vector", "-Xmx1g");

    private record Run(double seconds, String result) {}

    private WorkersBenchmark() {}

    /** The argument is about how many seconds the job should take on two workers. */
    public static void main(String[] arguments) throws IOException {
        double seconds = arguments.length > 0 ? Double.parseDouble(arguments[0]) : 35;
        try (var cluster = new Cluster(Map.of())) {
            ServiceProcess front = cluster.start("api", ServiceProcess.BRISK);
            ServiceProcess first = cluster.start("worker", WORKER);
            ServiceProcess second = cluster.start("worker", WORKER);
            // Pinned, so that a lone worker's compiler and collector cannot use the other core.
            first.pinTo(0);
            second.pinTo(1);
            Api api = cluster.api(front);
            String model = api.post("/models", "application/yaml", Fixtures.example("oral-one-compartment.yaml"))
                    .expect(201)
                    .get("id")
                    .asString();

            // Ever longer jobs warm the workers up, and tell how many steps fill the time.
            int steps = PROBE_STEPS;
            // The first is slow whatever its length.
            run(api, model, steps);
            Run probe;
            do {
                steps *= 3;
                probe = run(api, model, steps);
            } while (probe.seconds() < seconds / 3);
            steps = (int) (steps * seconds / probe.seconds());

            Run two = run(api, model, steps);
            second.stop();
            Run one = run(api, model, steps);
            if (!one.result().equals(two.result())) {
                throw new IllegalStateException("one worker and two give different priors");
            }
            System.out.printf(
                    Locale.ROOT,
                    "steps=%d one_worker_s=%.1f two_workers_s=%.1f ratio=%.2f%n",
                    steps,
                    one.seconds(),
                    two.seconds(),
                    one.seconds() / two.seconds());
        }
    }

    /** Each run has a population of its own, and so finds no chains to reuse. */
    private static Run run(Api api, String model, int steps) {
        String population =
                SamplingJobs.population(api, UUID.randomUUID().toString(), model, Fixtures.example("oral-cohort.csv"));
        String path = Estimates.submit(api, population, SamplingJobs.request(steps));
        JsonNode estimation = Awaitility.await()
                .atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> api.get(path).expect(200), e -> e.has("finishedAt"));
        double seconds = Duration.between(
                                Instant.parse(estimation.get("createdAt").asString()),
                                Instant.parse(estimation.get("finishedAt").asString()))
                        .toMillis()
                / 1e3;
        System.out.printf(Locale.ROOT, "%d steps for 30 patients: %.1f s%n", steps, seconds);
        return new Run(seconds, SamplingJobs.result(api, estimation));
    }
}
