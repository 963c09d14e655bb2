package dev.priory.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.ByteArrayInputStream;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Sends every operation its example, and then malformed, extreme and oversized input. Each answer must be one that the
 * spec documents for that operation, in status, type and schema. {@code -Dseed} and {@code -Drounds} search further.
 */
@Slow
class BadInputTest {
    static final long SEED = Long.getLong("seed", 1);
    static final int ROUNDS = Integer.getInteger("rounds", 100);

    static final List<String> MEDIA_TYPES = List.of(
            "nonsense",
            "*/*",
            "text/html",
            "application/xml",
            "application/yaml",
            "application/json;charset=none",
            "application/json;q=x",
            "multipart/form-data",
            "application/x-www-form-urlencoded");

    static final List<String> QUERIES = List.of("?unknown=1", "?size=%ff&size", "?=&&", "?page=" + "1".repeat(20_000));
    static final List<String> DOCUMENTS = List.of(
            "",
            "null",
            "[]",
            "{}",
            "{}{}",
            "{\"a\": 1, \"a\": 2}",
            "{\"a\":".repeat(50_000),
            "a: &a [*a]",
            "PK\3\4",
            "\"",
            ",".repeat(100_000));

    private static final Api API = TestService.api();
    private static Ward ward;

    private final Map<String, String> findings = new LinkedHashMap<>();
    private Spec.Operation operation;
    private Map<String, String> ids;
    private Mutations mutations;
    private int rounds;
    private int refusals;

    @BeforeAll
    static void admitPatients() {
        ward = new Ward();
    }

    @ParameterizedTest
    @MethodSource("dev.priory.contract.Spec#operations")
    void onlyDocumentedAnswersCome(Spec.Operation tested) {
        probe(tested, ROUNDS);
    }

    /** The handlers are the same, so fewer rounds do. */
    @ParameterizedTest
    @MethodSource("dev.priory.contract.Spec#operationsOfV1")
    void underV1OnlyTheAnswersOfItsFrozenSpecCome(Spec.Operation tested) {
        probe(tested, ROUNDS / 5);
    }

    private void probe(Spec.Operation tested, int howOften) {
        operation = tested;
        rounds = howOften;
        ids = ward.idsFor(operation);
        mutations = new Mutations(SEED * 31 + operation.id().hashCode());

        Api.Reply example = send("the example", valid(path(ids)));
        assertThat(example.status()).as(example.text()).isBetween(200, 204);
        assertThat(example.headers().allValues("Location"))
                .allMatch(link -> link.startsWith(operation.api().prefix() + "/"));
        spoilParameters();
        spoilHeaders();
        operation.bodies().forEachEntry(this::spoilBody);

        assertThat(findings.values()).as("with -Dseed=%d", SEED).isEmpty();
        assertThat(refusals).isPositive();
    }

    private void spoilParameters() {
        for (JsonNode parameter : operation.node().path("parameters")) {
            String name = parameter.get("name").asString();
            for (int i = 0; i < rounds / 10; i++) {
                String value = URLEncoder.encode(mutations.oneOf(Mutations.TEXTS), StandardCharsets.UTF_8);
                var others = new HashMap<>(ids);
                others.put(name, value);
                send(
                        name + "=" + value,
                        switch (parameter.get("in").asString()) {
                            case "path" -> valid(path(others));
                            case "query" -> valid(path(ids) + "?" + name + "=" + value);
                            default -> valid(path(ids)).header(name, value);
                        });
            }
        }
        for (String query : QUERIES) {
            send(query, valid(path(ids) + query));
        }
    }

    private void spoilHeaders() {
        for (String type : MEDIA_TYPES) {
            send("Accept: " + type, valid(path(ids)).header("Accept", type));
            if (!operation.bodies().isEmpty()) {
                send("Content-Type: " + type, valid(path(ids)).setHeader("Content-Type", type));
            }
        }
        for (String token : List.of("Bearer", "Bearer a.b.c", "Bearer " + "x".repeat(20_000))) {
            send(token, valid(path(ids)).setHeader("Authorization", token));
        }
    }

    private void spoilBody(String type, JsonNode body) {
        for (int i = 0; i < rounds; i++) {
            JsonNode example = ward.adapt(body.get("example"));
            send(
                    type,
                    example.isString()
                            ? mutations.ofTable(example.asString()).getBytes(StandardCharsets.UTF_8)
                            : bytes(mutations.of(example, body.get("schema"))));
            if (i % 5 == 0) {
                send(type, mutations.ofBytes(bytes(example)));
            }
        }
        DOCUMENTS.forEach(document -> send(type, document.getBytes(StandardCharsets.UTF_8)));

        // Without a length, so that the operation's own reader meets the limit.
        byte[] oversized = Arrays.copyOf(bytes(body.get("example")), TestService.MAX_BODY_BYTES + 1);
        Api.Reply reply = send(
                "oversized",
                request(path(ids), type, BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(oversized))));
        assertThat(reply.status()).as(reply.text()).isEqualTo(413);
    }

    private String path(Map<String, String> values) {
        return Pattern.compile("\\{(\\w+)}").matcher(operation.path()).replaceAll(name -> values.get(name.group(1)));
    }

    private HttpRequest.Builder valid(String path) {
        return operation
                .bodies()
                .propertyStream()
                .findFirst()
                .map(body -> request(
                        path,
                        body.getKey(),
                        BodyPublishers.ofByteArray(
                                bytes(ward.adapt(body.getValue().get("example"))))))
                .orElseGet(() -> operation.api().request(path).method(operation.method(), BodyPublishers.noBody()));
    }

    private HttpRequest.Builder request(String path, String type, BodyPublisher body) {
        return operation.api().request(path).header("Content-Type", type).method(operation.method(), body);
    }

    private void send(String type, byte[] body) {
        send(new String(body, StandardCharsets.UTF_8), request(path(ids), type, BodyPublishers.ofByteArray(body)));
    }

    private Api.Reply send(String input, HttpRequest.Builder request) {
        Api.Reply reply = API.send(request);
        ward.tidyUp(reply);
        refusals += reply.status() >= 400 ? 1 : 0;
        List<String> departures = operation.departures(reply);
        if (!departures.isEmpty()) {
            findings.putIfAbsent(
                    reply.status() + departures.get(0) + (reply.status() >= 500 ? input : ""),
                    "%n%d, undocumented in %s%n  sent: %.1500s%n  got:  %.300s"
                            .formatted(reply.status(), departures.get(0), input, reply.text()));
        }
        return reply;
    }

    private static byte[] bytes(JsonNode body) {
        return body.isString()
                ? body.asString().getBytes(StandardCharsets.UTF_8)
                : JsonMapper.shared().writeValueAsBytes(body);
    }
}
