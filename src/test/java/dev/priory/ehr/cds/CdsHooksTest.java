package dev.priory.ehr.cds;

import static dev.priory.testing.Fhir.DOSE;
import static dev.priory.testing.Fhir.LEVEL;
import static dev.priory.testing.Fhir.WEIGHT;
import static dev.priory.testing.Fhir.bundle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.PlainJWT;
import dev.priory.testing.Api;
import dev.priory.testing.CdsClient;
import dev.priory.testing.Clinic;
import dev.priory.testing.Fhir;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CdsHooksTest {
    private static final String CALL =
            "{'hook': 'patient-view', 'hookInstance': 'd1577c69-dfbe-44ad-ba6d-3e05e953b2ea', 'context': {'userId': 'Practitioner/1', 'patientId': 'p'},"
                    + " 'prefetch': {'observations': " + bundle(LEVEL, WEIGHT) + ", 'administrations': " + bundle(DOSE)
                    + "}}";

    private final Api api = TestService.api();
    private final String population = Clinic.population(0.05, 0.08, 0.1, 0.2);
    private final String service = population.replace("/populations", "/cds-services");

    @BeforeEach
    void enrol() {
        api.put(population + "/patients/p", Fhir.TIME_ZERO).expect(201);
    }

    private Api.Reply post(String path, String token, String body) {
        return api.send(api.anonymous(path)
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    private JsonNode card(String call) {
        Api.Reply reply = post(service, api.key(), call);
        JsonNode card = reply.expect(200).at("/cards/0");
        assertThat(reply.text()).doesNotContain("null", "\"\"", "[]", "{}");
        assertThat(card.get("summary").asString()).hasSizeLessThan(140);
        return card;
    }

    @Test
    void discoveryListsEachPopulationWithTheQueriesForItsCodes() throws JOSEException {
        JsonNode services = api.send(api.anonymous("/cds-services")
                        .header("Authorization", "Bearer " + CdsClient.sign(CdsClient.claims("/cds-services"))))
                .expect(200)
                .get("services");
        JsonNode own = services.valueStream()
                .filter(s -> service.endsWith("/" + s.get("id").asString()))
                .findFirst()
                .orElseThrow();

        assertThat(own.get("hook").asString()).isEqualTo("patient-view");
        assertThat(services)
                .filteredOn(s -> s.get("id").equals(own.get("id")))
                .map(s -> s.get("hook").asString())
                .containsExactly("patient-view", "order-select", "order-sign");
        assertThat(own.at("/prefetch/observations").asString())
                .startsWith("Observation?patient={{context.patientId}}")
                .contains("http://loinc.org%7C4049-3,", "29463-7");
        assertThat(own.at("/prefetch/administrations").asString()).startsWith("MedicationAdministration?");
    }

    @Test
    void aCardGivesTheRecordedPredictionAndLeavesThePatientAsTheyWere() {
        JsonNode card = card(CALL);
        String path = "/predictions/" + card.get("uuid").asString();
        JsonNode recorded = api.get(path).expect(200);
        assertThat(card.at("/links/0/url").asString()).isEqualTo(CdsClient.URL + "/dashboard" + path);
        assertThat(Visitor.of(api).page("/dashboard" + path).select(".warnings").text())
                .containsOnlyOnce("crcl");

        assertThat(api.get(population + "/patients/p").expect(200).get("measurements"))
                .isEmpty();
        api.post(population + "/fhir", bundle(LEVEL, WEIGHT, DOSE)).expect(200);
        assertThat(recorded.get("treatments"))
                .isEqualTo(api.post(population + "/predictions", "{'patientId': 'p'}")
                        .expect(201)
                        .get("treatments"));
        assertThat(card.get("summary").asString())
                .contains("standard "
                        + Math.round(100
                                * recorded.at("/treatments/standard/successRate")
                                        .asDouble()) + "%");
        assertThat(card.get("detail").asString())
                .contains("90% interval", "given: crcl = 100", "Measurements used: 1. Doses used: 1");
        assertThat(card(CALL).get("detail")).isEqualTo(card.get("detail"));
        api.delete(population + "/patients/p");
        api.get("/predictions/" + card.get("uuid").asString()).expect(404);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        'searchset',  => 'searchset', 'total': 9,  => incomplete
        theo          => other                     => incomplete
        completed     => on-hold                   => could not be used
        ug/mL         => ![x](//x)                 => could not be used
        T12:00:00Z    => ``                        => could not be used
        'Patient/p'   => 'Patient/q'               => another patient
        """)
    void dataThatAreNotWholeGiveNoNumber(String from, String to, String why) {
        JsonNode card = card(CALL.replace(from, to));

        assertThat(card.get("summary").asString()).startsWith("No prediction").contains(why);
        assertThat(card.toString()).doesNotContain("%", "![x]");
        assertThat(api.get(population + "/predictions").expect(200).get("items"))
                .isEmpty();
    }

    @Test
    void noAddressInARequestIsCalled() throws IOException {
        try (var ehr = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String url = "http://127.0.0.1:" + ehr.getLocalPort();
            String call = CALL.replace("'hook':", "'fhirServer': '" + url + "', 'hook':");
            ehr.setSoTimeout(50);

            assertThat(card(call.replace(
                                    "'searchset',",
                                    "'searchset', 'link': [{'relation': 'next', 'url': '" + url + "/2'}],"))
                            .get("detail")
                            .asString())
                    .contains("one page");
            assertThat(post(service, api.key(), call.replace("'administrations'", "'other'"))
                            .problem(412))
                    .startsWith("prefetch.administrations");
            assertThatThrownBy(ehr::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void nullMeansNoDataAndAFailedQueryOrABadCallIsAnError() {
        assertThat(card(CALL.replace(bundle(LEVEL, WEIGHT), "null"))
                        .get("detail")
                        .asString())
                .contains("no measurements");
        assertThat(card(CALL.replace("final", "preliminary")).get("detail").asString())
                .contains("Observation/o1 (with 1 more like it) was left out");
        post(service, api.key(), CALL.replace(bundle(DOSE), "{'resourceType': 'OperationOutcome'}"))
                .problem(412);
        assertThat(post(service, api.key(), CALL.replace("userId", "user")).problem(400))
                .startsWith("context.userId");
        post("/cds-services/nothing", api.key(), CALL).problem(404);
    }

    @Test
    void feedbackIsKeptOnceWithItsPrediction() throws JOSEException {
        String uuid = card(CALL).get("uuid").asString();
        String feedback =
                "{'feedback': [{'card': '%s', 'outcome': 'overridden', 'overrideReason': {'userComment': 'too frail'}, 'outcomeTimestamp': '2026-03-03T10:00:00Z'}]}"
                        .formatted(uuid);

        assertThat(post(service + "/feedback", CdsClient.sign(CdsClient.claims(service + "/feedback")), feedback)
                        .status())
                .isEqualTo(200);
        assertThat(post(service + "/feedback", api.key(), feedback).status()).isEqualTo(200);
        assertThat(post(service + "/feedback", api.key(), feedback.replace("overridden", "ignored"))
                        .problem(400))
                .startsWith("feedback[0].outcome");
        assertThat(api.get("/predictions/" + uuid + "/feedback").expect(200).findValuesAsString("userComment"))
                .containsExactly("too frail");
    }

    @Test
    void aSignedTokenWorksOnceForItsOwnAddress() throws JOSEException {
        String token = CdsClient.sign(CdsClient.claims(service));
        post(service, token, CALL).expect(200);

        assertThat(List.of(
                        token,
                        "wrong",
                        CdsClient.sign(CdsClient.claims("/cds-services")),
                        CdsClient.sign(CdsClient.claims(service).issuer("https://other.example.org")),
                        CdsClient.sign(CdsClient.claims(service).jwtID(null)),
                        CdsClient.sign(CdsClient.claims(service)
                                .expirationTime(Date.from(Instant.now().minusSeconds(120)))),
                        CdsClient.sign(CdsClient.claims(service)
                                .expirationTime(Date.from(Instant.now().plusSeconds(86_400)))),
                        CdsClient.sign(
                                CdsClient.claims(service), JWSAlgorithm.ES384, new ECDSASigner(CdsClient.newKey())),
                        CdsClient.sign(CdsClient.claims(service), JWSAlgorithm.HS256, new MACSigner(new byte[32])),
                        "bnVsbA.bnVsbA.bnVsbA",
                        new PlainJWT(CdsClient.claims(service).build()).serialize()))
                .map(bad -> post(service, bad, CALL))
                .allSatisfy(reply -> assertThat(reply.status() + reply.text()).isEqualTo("401"));
        post(
                        "/api/v2" + population + "/fhir",
                        CdsClient.sign(CdsClient.claims("/api/v2" + population + "/fhir")),
                        LEVEL)
                .problem(401);
    }

    @Test
    void onlyAConfiguredOriginPassesThePreflight() {
        Function<String, Api.Reply> preflight = origin -> api.send(api.anonymous(service)
                .header("Origin", origin)
                .header("Access-Control-Request-Method", "POST")
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody()));

        assertThat(preflight.apply(CdsClient.ISSUER).header("Access-Control-Allow-Origin"))
                .isEqualTo(CdsClient.ISSUER);
        assertThat(preflight.apply("https://other.example.org").status()).isEqualTo(403);
    }
}
