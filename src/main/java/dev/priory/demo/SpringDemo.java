package dev.priory.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;

/**
 * The table of Klebanov, Sikorski, Schütte and Röblitz for one cohort of 300 springs: how far each prior's success rates
 * R lie from those under the true prior, as sqrt(sum (R - R_true)^2 / (M - 1)) over the M springs.
 */
final class SpringDemo {
    private static final String ID = "demo-springs";
    private static final String POPULATION = "/populations/" + ID;

    /** Silverman's rule for this cohort's readings, in cm. */
    private static final double BANDWIDTH = 1.61;

    private final DemoClient client;

    SpringDemo(DemoClient client) {
        this.client = client;
    }

    void run() throws IOException, InterruptedException {
        List<String> springs = loadCohort();
        client.print(
                "%nLoaded %d springs into the population '%s'. Each was measured once. Estimating priors ...",
                springs.size(), ID);
        Map<String, String> priors = estimate();
        double[] truth = successRates(springs, storeTruePrior(Objects.requireNonNull(priors.get("NON_INFORMATIVE"))));

        client.print(
                "%nError of the success rates, against those under the true prior (200 grid nodes, 500 steps, gamma 49):%n");
        client.print(
                "  %-16s %12s %19s %22s %16s",
                "Prior", "This cohort", "The paper's cohort", "Mean of 100 cohorts", "90 of them");
        for (SpringErrors row : SpringErrors.ALL) {
            double[] rates = successRates(springs, Objects.requireNonNull(priors.get(row.method())));
            double squares = IntStream.range(0, rates.length)
                    .mapToDouble(m -> Math.pow(rates[m] - truth[m], 2))
                    .sum();
            client.print(
                    "  %-16s %12.3f %19.3f %22.3f %7.3f to %.3f",
                    row.label(),
                    Math.sqrt(squares / (rates.length - 1)),
                    row.paper(),
                    row.mean(),
                    row.low(),
                    row.high());
        }
        client.print(
                "%nOne cohort's errors are largely chance: any value within the last column is usual."
                        + "%nThese are the paper's fixed settings, which can overfit. The request {} tunes on held-out patients instead.");
        predictOne();
    }

    /** Returns the springs' ids. */
    List<String> loadCohort() throws IOException {
        client.load(
                ID, "spring", new ClassPathResource("examples/springs.csv").getContentAsString(StandardCharsets.UTF_8));
        return client.get(POPULATION + "/patients?size=1000").path("items").findValuesAsString("id");
    }

    /** The priors' ids by their methods. */
    private Map<String, String> estimate() throws IOException, InterruptedException {
        JsonNode estimation = client.estimate(
                POPULATION,
                Map.of(
                        "methods",
                        List.of("NPMLE", "DS_MLE", "MPLE"),
                        "nodes",
                        Map.of("strategy", "GRID", "count", 200),
                        "iterations",
                        500,
                        "gamma",
                        49,
                        "bandwidth",
                        Map.of("position", BANDWIDTH),
                        "activate",
                        true),
                progress -> {});
        return estimation
                .path("priors")
                .valueStream()
                .collect(Collectors.toMap(
                        p -> p.path("method").asString(), p -> p.path("id").asString()));
    }

    /** The density that the cohort was drawn from, on the grid of another prior. */
    private String storeTruePrior(String gridPriorId) {
        JsonNode nodes = client.get("/priors/" + gridPriorId + "/nodes").path("nodes");
        var soft = new NormalDistribution(15, 2.25);
        var stiff = new NormalDistribution(30, 4.5);
        double[] density = nodes.valueStream()
                .mapToDouble(node -> node.path(0).asDouble())
                .map(k -> soft.density(k) + stiff.density(k))
                .toArray();
        double total = Arrays.stream(density).sum();
        double[] weights = Arrays.stream(density).map(d -> d / total).toArray();
        return client.post(
                        POPULATION + "/priors", Map.of("parameters", List.of("K"), "nodes", nodes, "weights", weights))
                .path("id")
                .asString();
    }

    private double[] successRates(List<String> springs, String priorId) {
        return springs.parallelStream()
                .map(id -> client.post(POPULATION + "/predictions", Map.of("patientId", id, "priorId", priorId)))
                .mapToDouble(prediction ->
                        prediction.at("/treatments/pulses/successRate").doubleValue())
                .toArray();
    }

    private void predictOne() {
        double position = -2;
        JsonNode prediction = client.post(
                POPULATION + "/predictions",
                Map.of(
                        "patient",
                        Map.of(
                                "measurements",
                                List.of(Map.of("time", 1, "observable", "position", "value", position)))));
        JsonNode stiffness = prediction.at("/parameters/K");
        JsonNode pulses = prediction.at("/treatments/pulses");
        String method = client.get("/priors/" + prediction.path("priorId").asString())
                .path("method")
                .asString();
        client.print(
                "%nA prediction for a new spring, measured at %.0f cm after 1 s, from the recommended prior (%s):%n",
                position, method);
        client.print(
                "  Stiffness      %.1f N/m (90%% between %.1f and %.1f)",
                stiffness.path("mean").doubleValue(),
                stiffness.path("p05").doubleValue(),
                stiffness.path("p95").doubleValue());
        client.print(
                "  Success rate   %.2f (before the measurement: %.2f)",
                pulses.path("successRate").doubleValue(),
                pulses.path("priorRate").doubleValue());
        client.printWarningsAndRecord(prediction);
    }
}
