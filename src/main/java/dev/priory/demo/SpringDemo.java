package dev.priory.demo;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;

/**
 * The table of Klebanov, Sikorski, Schütte and Röblitz for one cohort of 300 springs: how far each prior's success rates
 * R lie from those under the true prior, as sqrt(sum (R - R_true)^2 / (M - 1)) over the M springs.
 */
final class SpringDemo {
    private static final String ID = "demo-springs";
    private static final String POPULATION = "/populations/" + ID;

    private record PaperRow(String method, String label, double error) {}

    private static final List<PaperRow> PAPER = List.of(
            new PaperRow("NON_INFORMATIVE", "non-informative", 0.126),
            new PaperRow("NPMLE", "NPMLE", 0.135),
            new PaperRow("DS_MLE", "DS-MLE", 0.106),
            new PaperRow("MPLE", "MPLE", 0.097));

    private final RestClient api;
    private final Consumer<String> out;

    SpringDemo(String address, String key, Consumer<String> out) {
        this.api = RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory())
                .baseUrl(address + "/api/v1")
                .defaultHeaders(headers -> headers.setBearerAuth(key))
                .build();
        this.out = out;
    }

    void run() throws IOException, InterruptedException {
        List<String> springs = loadCohort();
        print(
                "%nLoaded %d springs into the population '%s'. Each was measured once. Estimating priors ...",
                springs.size(), ID);
        Map<String, String> priors = estimate();
        double[] truth = successRates(springs, storeTruePrior(Objects.requireNonNull(priors.get("NON_INFORMATIVE"))));

        print(
                "%nError of the success rates, against those under the true prior (200 grid nodes, 500 steps, gamma 49):%n");
        print("  %-16s %12s %19s", "Prior", "This cohort", "The paper's cohort");
        for (PaperRow row : PAPER) {
            double[] rates = successRates(springs, Objects.requireNonNull(priors.get(row.method())));
            double squares = IntStream.range(0, rates.length)
                    .mapToDouble(m -> Math.pow(rates[m] - truth[m], 2))
                    .sum();
            print("  %-16s %12.3f %19.3f", row.label(), Math.sqrt(squares / (rates.length - 1)), row.error());
        }
        predictOne();
    }

    /** Returns the springs' ids. What an earlier run has loaded stays as it is. */
    List<String> loadCohort() throws IOException {
        try {
            post("/populations", Map.of("id", ID, "model", "spring"));
        } catch (HttpClientErrorException.Conflict fromAnEarlierRun) {
            if (!get(POPULATION).path("model").asString().equals("spring")) {
                throw new IOException("the population '" + ID + "' exists with another model", fromAnEarlierRun);
            }
        }
        api.post()
                .uri(POPULATION + "/imports")
                .body(new ClassPathResource("examples/springs.csv").getContentAsByteArray())
                .retrieve()
                .toBodilessEntity();
        return get(POPULATION + "/patients?size=1000").path("items").findValuesAsString("id");
    }

    /** The priors' ids by their methods. */
    private Map<String, String> estimate() throws IOException, InterruptedException {
        JsonNode estimation = post(
                POPULATION + "/estimations",
                Map.of(
                        "methods",
                        List.of("NPMLE", "DS_MLE", "MPLE"),
                        "nodes",
                        Map.of("strategy", "GRID", "count", 200),
                        "iterations",
                        500,
                        "gamma",
                        49,
                        "activate",
                        true));
        while (!estimation.has("finishedAt")) {
            Thread.sleep(200);
            estimation = get("/estimations/" + estimation.path("id").asString());
        }
        if (!estimation.path("status").asString().equals("SUCCEEDED")) {
            throw new IOException("the estimation has ended as " + estimation);
        }
        return estimation
                .path("priors")
                .valueStream()
                .collect(Collectors.toMap(
                        p -> p.path("method").asString(), p -> p.path("id").asString()));
    }

    /** The density that the cohort was drawn from, on the grid of another prior. */
    private String storeTruePrior(String gridPriorId) {
        JsonNode nodes = get("/priors/" + gridPriorId + "/nodes").path("nodes");
        var soft = new NormalDistribution(15, 2.25);
        var stiff = new NormalDistribution(30, 4.5);
        double[] density = nodes.valueStream()
                .mapToDouble(node -> node.path(0).asDouble())
                .map(k -> soft.density(k) + stiff.density(k))
                .toArray();
        double total = Arrays.stream(density).sum();
        double[] weights = Arrays.stream(density).map(d -> d / total).toArray();
        return post(POPULATION + "/priors", Map.of("parameters", List.of("K"), "nodes", nodes, "weights", weights))
                .path("id")
                .asString();
    }

    private double[] successRates(List<String> springs, String priorId) {
        return springs.parallelStream()
                .map(id -> post(POPULATION + "/predictions", Map.of("patientId", id, "priorId", priorId)))
                .mapToDouble(prediction ->
                        prediction.at("/treatments/pulses/successRate").doubleValue())
                .toArray();
    }

    private void predictOne() {
        double position = -2;
        JsonNode prediction = post(
                POPULATION + "/predictions",
                Map.of(
                        "patient",
                        Map.of(
                                "measurements",
                                List.of(Map.of("time", 1, "observable", "position", "value", position)))));
        JsonNode stiffness = prediction.at("/parameters/K");
        JsonNode pulses = prediction.at("/treatments/pulses");
        String method = get("/priors/" + prediction.path("priorId").asString())
                .path("method")
                .asString();
        print(
                "%nA prediction for a new spring, measured at %.0f cm after 1 s, from the recommended prior (%s):%n",
                position, method);
        print(
                "  Stiffness      %.1f N/m (90%% between %.1f and %.1f)",
                stiffness.path("mean").doubleValue(),
                stiffness.path("p05").doubleValue(),
                stiffness.path("p95").doubleValue());
        print(
                "  Success rate   %.2f (before the measurement: %.2f)",
                pulses.path("successRate").doubleValue(),
                pulses.path("priorRate").doubleValue());
        prediction
                .path("warnings")
                .forEach(warning ->
                        print("  Warning        %s", warning.path("message").asString()));
        print("  Recorded at    /api/v1/predictions/%s", prediction.path("id").asString());
    }

    private JsonNode get(String path) {
        return Objects.requireNonNull(api.get().uri(path).retrieve().body(JsonNode.class));
    }

    private JsonNode post(String path, Map<String, ?> body) {
        return Objects.requireNonNull(api.post()
                .uri(path)
                .contentType(MediaType.APPLICATION_JSON)
                .body(body)
                .retrieve()
                .body(JsonNode.class));
    }

    private void print(String format, Object... arguments) {
        out.accept(String.format(Locale.ROOT, format, arguments));
    }
}
