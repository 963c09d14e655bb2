package dev.priory.bench;

import dev.priory.testing.Api;
import dev.priory.testing.Cluster;
import dev.priory.testing.Estimates;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.ServiceProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.springframework.jdbc.core.RowCallbackHandler;

/** Kills an API process and a worker at random moments, while a client imports and estimates; then counts the damage. */
public final class KillsBenchmark {
    private static final int PATIENTS_PER_IMPORT = 1200;
    private static final int LONGEST_LIFE_MILLIS = 6000;
    private static final Duration KILLING = Duration.ofMinutes(20);
    private static final Duration RECOVERY = Duration.ofMinutes(2);
    private static final String COHORT = SamplingJobs.springs(4);
    private static final String REQUEST = SamplingJobs.request(10_000);

    private final Cluster cluster;
    private final Set<Integer> acknowledged = new HashSet<>();
    private final List<String> estimations = new ArrayList<>();
    private int imports;

    private KillsBenchmark(Cluster cluster) {
        this.cluster = cluster;
    }

    /** The argument is the number of kills. */
    public static void main(String[] arguments) throws IOException {
        boolean sound;
        try (var cluster = new Cluster(Map.of("PRIORY_HEARTBEAT", "500ms", "PRIORY_SLICE", "300ms"))) {
            sound = new KillsBenchmark(cluster).run(arguments.length > 0 ? Integer.parseInt(arguments[0]) : 20);
        }
        System.exit(sound ? 0 : 1);
    }

    private boolean run(int wanted) {
        Instant end = Instant.now().plus(KILLING);
        var random = new Random();
        String expected = null;
        int kills = 0;
        while (true) {
            ServiceProcess front = cluster.start("api", ServiceProcess.BRISK);
            ServiceProcess worker = cluster.start("worker", ServiceProcess.BRISK);
            Api api = cluster.api(front);
            worker.address();
            if (expected == null) {
                expected = SamplingJobs.result(
                        api, Estimates.run(api, SamplingJobs.population(api, "imports", "spring", COHORT), REQUEST));
            }
            if (kills >= wanted || Instant.now().isAfter(end)) {
                return judge(api, kills, expected) && kills >= wanted;
            }
            List<CompletableFuture<Void>> deaths = Stream.of(front, worker)
                    .map(process -> CompletableFuture.runAsync(
                            process::kill,
                            CompletableFuture.delayedExecutor(
                                    500L + random.nextInt(LONGEST_LIFE_MILLIS),
                                    java.util.concurrent.TimeUnit.MILLISECONDS)))
                    .toList();
            workUntilCutOff(api);
            deaths.forEach(CompletableFuture::join);
            kills += deaths.size();
            System.out.printf(
                    Locale.ROOT,
                    "%d kills; the last left %d tasks taken%n",
                    kills,
                    cluster.count("sampling_tasks where picked") + cluster.count("scheduled_tasks where picked"));
        }
    }

    private void workUntilCutOff(Api api) {
        try {
            while (true) {
                if (cluster.count("estimation where finished_at is null") < 2) {
                    // After a lost answer, all of this is sent again as it was.
                    String name = "job-" + estimations.size();
                    String population = SamplingJobs.population(api, name, "spring", COHORT);
                    estimations.add(SamplingJobs.submit(api, population, REQUEST, name)
                            .expect(202)
                            .get("id")
                            .asString());
                }
                int number = imports++;
                String table = IntStream.range(0, PATIENTS_PER_IMPORT)
                        .mapToObj(i -> "i" + number + "-" + i + ",1,position,2")
                        .collect(Collectors.joining("\n", "patient,time,observable,value\n", ""));
                api.post("/populations/imports/imports", "text/csv", table).expect(200);
                acknowledged.add(number);
            }
        } catch (UncheckedIOException killed) {
            System.out.println("The client was cut off after " + imports + " imports");
        }
    }

    private boolean judge(Api api, int kills, String expected) {
        Instant end = Instant.now().plus(RECOVERY);
        Awaitility.await()
                .forever()
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> cluster.count("estimation where finished_at is null") == 0
                        || Instant.now().isAfter(end));
        var sizes = new HashMap<Integer, Integer>();
        RowCallbackHandler collect = row -> sizes.put(row.getInt(1), row.getInt(2));
        cluster.jdbc()
                .sql("select substring(id from '^i(\\d+)-')::int, count(*) from patient where id like 'i%' group by 1")
                .query(collect);
        List<Api.Reply> jobs =
                estimations.stream().map(id -> api.get("/estimations/" + id)).toList();
        var damage = new LinkedHashMap<String, Long>();
        damage.put(
                "lost_writes",
                acknowledged.stream().filter(n -> !sizes.containsKey(n)).count()
                        + jobs.stream().filter(job -> job.status() != 200).count());
        damage.put(
                "half_imports",
                sizes.values().stream()
                        .filter(size -> size != PATIENTS_PER_IMPORT)
                        .count());
        damage.put("stuck_jobs", cluster.count("estimation where finished_at is null"));
        damage.put("failed_jobs", cluster.count("estimation where status = 'FAILED'"));
        damage.put(
                "doubled_jobs", cluster.count("(select from prior group by population_id having count(*) > 2) twice"));
        damage.put(
                "different_priors",
                jobs.stream()
                        .filter(job -> job.status() == 200)
                        .map(job -> job.expect(200))
                        .filter(job -> !job.get("priors").isEmpty()
                                && !SamplingJobs.result(api, job).equals(expected))
                        .count());
        System.out.println("kills=" + kills + " imports=" + acknowledged.size() + " jobs=" + jobs.size() + " "
                + damage.entrySet().stream().map(Object::toString).collect(Collectors.joining(" ")));
        return damage.values().stream().allMatch(count -> count == 0);
    }
}
