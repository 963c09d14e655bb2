package dev.priory.contract;

import static dev.priory.testing.Fhir.DOSE;
import static dev.priory.testing.Fhir.LEVEL;
import static dev.priory.testing.Fhir.WEIGHT;
import static dev.priory.testing.Fhir.bundle;
import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Fhir;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.ByteArrayInputStream;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;

/** As {@link BadInputTest}, for the routes of CDS Hooks, which are not in the spec. Each answer is a 200 or a 4xx problem. */
@Slow
class CdsBadInputTest {
    private static final String JSON = "application/json";
    private static final JsonNode CALL = Api.json(
            "{'hook': 'patient-view', 'hookInstance': 'i', 'fhirServer': 'https://ehr.example.org/fhir', 'context': {'userId': 'Practitioner/1', 'patientId': 'p'},"
                    + " 'prefetch': {'observations': " + bundle(LEVEL, WEIGHT) + ", 'administrations': " + bundle(DOSE)
                    + "}}");

    private final Api api = TestService.api();
    private final String population = Clinic.population(0.05, 0.1);
    private final String service = population.replace("/populations", "/cds-services");
    private final Mutations mutations = new Mutations(BadInputTest.SEED);
    private final List<String> findings = new ArrayList<>();

    @BeforeEach
    void enrol() {
        api.put(population + "/patients/p", Fhir.TIME_ZERO).expect(201);
    }

    @Test
    void calls() {
        for (int i = 0; i < BadInputTest.ROUNDS / 2; i++) {
            JsonNode resource = Api.json(mutations.oneOf(List.of(LEVEL, WEIGHT, DOSE)));
            post(
                    service,
                    JSON,
                    CALL.toString()
                            .replace(resource.toString(), spoilt(resource))
                            .getBytes(StandardCharsets.UTF_8));
        }
        spoil(service, CALL);
    }

    @Test
    void feedback() {
        JsonNode card = post(service, JSON, bytes(CALL)).expect(200).at("/cards/0/uuid");
        spoil(
                service + "/feedback",
                Api.json(
                        "{'feedback': [{'card': " + card
                                + ", 'outcome': 'overridden', 'outcomeTimestamp': '2026-03-02T08:00:00Z',"
                                + " 'overrideReason': {'reason': {'system': 'urn:reasons', 'code': 'r'}, 'userComment': 'why'}}]}"));
    }

    @Test
    void discovery() {
        BadInputTest.MEDIA_TYPES.forEach(
                type -> send(type, request("/cds-services").header("Accept", type)));
        BadInputTest.QUERIES.forEach(query -> send(query, request("/cds-services" + query)));
        send("POST", request("/cds-services").POST(BodyPublishers.noBody())).problem(405);
        send("GET", request(service)).problem(405);
        assertThat(findings).isEmpty();
    }

    private void spoil(String path, JsonNode example) {
        byte[] valid = bytes(example);
        assertThat(post(path, JSON, valid).status()).isEqualTo(200);
        for (int i = 0; i < BadInputTest.ROUNDS / 2; i++) {
            post(
                    path,
                    JSON,
                    i % 5 == 0 ? mutations.ofBytes(valid) : spoilt(example).getBytes(StandardCharsets.UTF_8));
        }
        BadInputTest.DOCUMENTS.forEach(document ->
                post(path, JSON, document.getBytes(StandardCharsets.UTF_8)).problem(400));
        for (String type : BadInputTest.MEDIA_TYPES) {
            assertThat(post(path, type, valid).status()).as(type).isIn(200, 415);
            send("Accept: " + type, request(path).header("Accept", type).POST(BodyPublishers.ofByteArray(valid)));
        }
        BadInputTest.QUERIES.forEach(query -> post(path + query, JSON, valid));
        for (String text : Mutations.TEXTS) {
            post(
                    path.replace(service, "/cds-services/" + URLEncoder.encode(text, StandardCharsets.UTF_8)),
                    JSON,
                    valid);
        }
        assertThat(findings).as("with -Dseed=%d", BadInputTest.SEED).isEmpty();
        byte[] oversized = Arrays.copyOf(valid, TestService.MAX_BODY_BYTES + 1);
        send("oversized", request(path).POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(oversized))))
                .problem(413);
    }

    private String spoilt(JsonNode valid) {
        return JsonMapper.shared().writeValueAsString(mutations.of(valid, MissingNode.getInstance()));
    }

    private HttpRequest.Builder request(String path) {
        return api.anonymous(path).header("Authorization", "Bearer " + api.key());
    }

    private Api.Reply post(String path, String type, byte[] body) {
        return send(
                "%.100s, %s, %s".formatted(path, type, new String(body, StandardCharsets.UTF_8)),
                request(path).header("Content-Type", type).POST(BodyPublishers.ofByteArray(body)));
    }

    private Api.Reply send(String input, HttpRequest.Builder request) {
        Api.Reply reply = api.send(request);
        boolean problem =
                reply.status() / 100 == 4 && reply.header("Content-Type").startsWith("application/problem+json");
        if (reply.status() != 200 && !problem) {
            findings.add("%n%d%n  sent: %.2000s%n  got:  %.300s".formatted(reply.status(), input, reply.text()));
        }
        return reply;
    }

    private static byte[] bytes(JsonNode body) {
        return JsonMapper.shared().writeValueAsBytes(body);
    }
}
