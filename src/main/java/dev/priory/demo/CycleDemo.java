package dev.priory.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;

/** GynCycle on the synthetic cycles: priors from the first women, and a prediction for the next from her early days. */
final class CycleDemo {
    static final int WOMEN = 12;
    static final int STEPS = 3000;

    private static final String ID = "demo-cycles";
    private static final String POPULATION = "/populations/" + ID;
    private static final int LAST_DAY_SEEN = 9;

    private final DemoClient client;

    CycleDemo(DemoClient client) {
        this.client = client;
    }

    void run(int women, int steps) throws IOException, InterruptedException {
        List<String> lines = new ClassPathResource("examples/cycles.csv")
                .getContentAsString(StandardCharsets.UTF_8)
                .lines()
                .toList();
        String newcomer = String.format(Locale.ROOT, "w%02d,", women + 1);
        client.load(
                ID,
                "gyncycle",
                lines.stream().takeWhile(line -> !line.startsWith(newcomer)).collect(Collectors.joining("\n")));
        client.print(
                "%nLoaded %d synthetic cycles into the population '%s'. Sampling each woman's 115 parameters for %d steps ...",
                women, ID, steps);
        var tenths = new AtomicInteger();
        JsonNode estimation =
                client.estimate(POPULATION, Map.of("nodes", Map.of("steps", steps), "activate", true), progress -> {
                    int reached = (int) (10 * progress.path("fraction").doubleValue());
                    if (tenths.getAndSet(reached) < reached) {
                        client.print(
                                "  %3d%%  %s",
                                10 * reached, progress.path("stage").asString());
                    }
                });
        printScores(estimation);
        predict(lines.stream().filter(line -> line.startsWith(newcomer)).toList());
    }

    private void printScores(JsonNode estimation) {
        client.print(
                "%nThe chains of %d women were sampled anew, %d continued and %d reused.",
                estimation.at("/chains/fresh").intValue(),
                estimation.at("/chains/continued").intValue(),
                estimation.at("/chains/reused").intValue());
        client.print("Log-likelihood of the women, each under a prior fitted without her (higher is better):%n");
        for (JsonNode prior : estimation.path("priors")) {
            client.print(
                    "  %-16s %10.1f +- %.1f%s",
                    prior.path("method").asString(),
                    prior.path("heldOutLogLikelihood").asDouble(Double.NaN),
                    prior.path("heldOutStandardError").asDouble(Double.NaN),
                    prior.path("recommended").asBoolean() ? "   recommended" : "");
        }
    }

    private void predict(List<String> rows) {
        List<Map<String, ?>> early = rows.stream()
                .map(row -> row.split(",", -1))
                .filter(cells -> Integer.parseInt(cells[1]) <= LAST_DAY_SEEN)
                .<Map<String, ?>>map(cells -> Map.of(
                        "time",
                        Integer.parseInt(cells[1]),
                        "observable",
                        cells[2],
                        "value",
                        Double.parseDouble(cells[3])))
                .toList();
        JsonNode prediction =
                client.post(POPULATION + "/predictions", Map.of("patient", Map.of("measurements", early)));
        client.print(
                "%nSuccess rates of the illustrative treatments for a new woman, from %d values up to day %d:%n",
                early.size(), LAST_DAY_SEEN);
        prediction
                .path("treatments")
                .forEachEntry((name, rates) -> client.print(
                        "  %-18s %.2f (before her values: %.2f)",
                        name,
                        rates.path("successRate").asDouble(Double.NaN),
                        rates.path("priorRate").asDouble(Double.NaN)));
        client.printWarningsAndRecord(prediction);
    }
}
