package dev.priory.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Recorded spring predictions over HTTP, from 16 clients with a clinic's key, on a fresh embedded database. The one
 * argument is the length of the main run in seconds, to which the other phases are scaled.
 */
public final class ServeBenchmark {
    private static final int CLIENTS = 16;
    private static final String POPULATION = "/populations/springs";

    private ServeBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        double seconds = arguments.length > 0 ? Double.parseDouble(arguments[0]) : 60;
        String summary;
        try (var service = new FreshService()) {
            summary = measure(service.admin(), seconds);
        }
        System.out.println(summary);
    }

    private static String measure(Api admin, double seconds) throws Exception {
        admin.post("/populations", "{'id': 'springs', 'model': 'spring'}").expect(201);
        admin.post(POPULATION + "/imports", "text/csv", Fixtures.example("springs.csv"))
                .expect(200);
        JsonNode prior = admin.get("/priors/"
                        + Estimates.run(admin, POPULATION, "{}")
                                .get("recommendedPriorId")
                                .asString())
                .expect(200);
        System.out.printf(
                "The active prior is %s, on %s nodes%n", prior.get("method").asString(), prior.get("nodeCount"));
        String key = admin.post("/keys", "{'name': 'bench', 'role': 'clinic', 'populations': ['springs']}")
                .expect(201)
                .get("key")
                .asString();
        var load = new Load(URI.create(admin.address()).getPort(), key, CLIENTS);
        List<String> patients =
                admin.get(POPULATION + "/patients?size=1000").expect(200).findValuesAsString("id");
        List<byte[]> predictions = patients.stream()
                .map(id -> load.request("POST", POPULATION + "/predictions", "{\"patientId\": \"" + id + "\"}"))
                .toList();
        List<byte[]> reads = patients.stream()
                .map(id -> load.request("GET", POPULATION + "/patients/" + id, ""))
                .toList();

        Load.Result warmUp = report("Warm-up", load.run(predictions, seconds));
        long heapBefore = liveMegabytes();
        Load.Result alone = report("Predictions", load.run(predictions, seconds));
        long heapAfter = liveMegabytes();

        String estimation = Estimates.submit(admin, POPULATION, Estimates.ENDLESS);
        Estimates.await(admin, estimation, Estimates::isComputing);
        Load.Result beside = report("Predictions beside an estimation", load.run(predictions, seconds / 4));
        assertThat(Estimates.isComputing(admin.get(estimation).expect(200)))
                .as("the estimation ran throughout")
                .isTrue();
        admin.post(estimation + "/cancel", "").expect(200);

        Load.Result readWarmUp = report("Warm-up", load.run(reads, seconds / 12));
        Load.Result read = report("Patient reads", load.run(reads, seconds / 6));

        long recorded = admin.get(POPULATION + "/predictions?size=1")
                .expect(200)
                .get("total")
                .asLong();
        return String.format(
                Locale.ROOT,
                "serve: %.0f predictions/s, p99 %.0f ms; beside an estimation %.0f/s, p99 %.0f ms; %.0f patient reads/s;"
                        + " %d errors; %d of %d predictions recorded; live heap %d MB, then %d MB",
                alone.perSecond(),
                alone.millis(0.99),
                beside.perSecond(),
                beside.millis(0.99),
                read.perSecond(),
                Stream.of(warmUp, alone, beside, readWarmUp, read)
                        .mapToLong(Load.Result::errors)
                        .sum(),
                recorded,
                Stream.of(warmUp, alone, beside)
                        .mapToLong(result -> result.nanos().length)
                        .sum(),
                heapBefore,
                heapAfter);
    }

    private static Load.Result report(String phase, Load.Result result) {
        System.out.printf(
                Locale.ROOT,
                "%-33s %3.0f s: %5.0f a second, median %.1f ms, p99 %.1f ms, %d errors%n",
                phase,
                result.seconds(),
                result.perSecond(),
                result.millis(0.5),
                result.millis(0.99),
                result.errors());
        return result;
    }

    private static long liveMegabytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
    }
}
