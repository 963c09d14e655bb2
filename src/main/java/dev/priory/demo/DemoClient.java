package dev.priory.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.springframework.http.MediaType;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;

/** What the demos share: the calls to the service, and the printing. */
final class DemoClient {
    private final String address;
    private final RestClient api;
    private final Consumer<String> out;

    DemoClient(String address, String key, Consumer<String> out) {
        this.address = address;
        this.api = RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory())
                .baseUrl(address + "/api/v2")
                .defaultHeaders(headers -> headers.setBearerAuth(key))
                .build();
        this.out = out;
    }

    /** One that an earlier run has created stays as it is. */
    void create(String populationId, String model, ZoneId zone) throws IOException {
        try {
            post("/populations", Map.of("id", populationId, "model", model, "timeZone", zone.getId()));
        } catch (HttpClientErrorException.Conflict fromAnEarlierRun) {
            if (!get("/populations/" + populationId).path("model").asString().equals(model)) {
                throw new IOException(
                        "the population '" + populationId + "' exists with another model", fromAnEarlierRun);
            }
        }
    }

    void load(String populationId, String model, String table) throws IOException {
        create(populationId, model, ZoneId.of("UTC"));
        api.post()
                .uri("/populations/" + populationId + "/imports")
                .body(table.getBytes(StandardCharsets.UTF_8))
                .retrieve()
                .toBodilessEntity();
    }

    void put(String path, Map<String, ?> body) {
        api.put()
                .uri(path)
                .contentType(MediaType.APPLICATION_JSON)
                .body(body)
                .retrieve()
                .toBodilessEntity();
    }

    /** The address of the dashboard's page for a path of the API. */
    String page(String path) {
        return address + "/dashboard" + path;
    }

    /** The estimation, once it has succeeded. {@code watcher} sees its progress on the way. */
    JsonNode estimate(String population, Map<String, ?> request, Consumer<JsonNode> watcher)
            throws IOException, InterruptedException {
        JsonNode estimation = post(population + "/estimations", request);
        while (!estimation.has("finishedAt")) {
            watcher.accept(estimation.path("progress"));
            Thread.sleep(200);
            estimation = get("/estimations/" + estimation.path("id").asString());
        }
        if (!estimation.path("status").asString().equals("SUCCEEDED")) {
            throw new IOException("the estimation has ended as " + estimation);
        }
        return estimation;
    }

    void printWarningsAndRecord(JsonNode prediction) {
        prediction
                .path("warnings")
                .forEach(warning ->
                        print("  Warning        %s", warning.path("message").asString()));
        print(
                "  Recorded at    %s",
                page("/predictions/" + prediction.path("id").asString()));
    }

    JsonNode get(String path) {
        return Objects.requireNonNull(api.get().uri(path).retrieve().body(JsonNode.class));
    }

    JsonNode post(String path, Map<String, ?> body) {
        return Objects.requireNonNull(api.post()
                .uri(path)
                .contentType(MediaType.APPLICATION_JSON)
                .body(body)
                .retrieve()
                .body(JsonNode.class));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    void print(String format, Object... arguments) {
        out.accept(String.format(Locale.ROOT, format, arguments));
    }
}
