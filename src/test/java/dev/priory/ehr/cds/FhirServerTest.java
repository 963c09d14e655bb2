package dev.priory.ehr.cds;

import static dev.priory.ehr.cds.Vancomycin.DRUG;
import static dev.priory.ehr.cds.Vancomycin.MODEL;
import static dev.priory.ehr.cds.Vancomycin.call;
import static dev.priory.ehr.cds.Vancomycin.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.catalina.LifecycleException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.node.MissingNode;

/** A service in its own process, on the real clock, that may read from one FHIR server. */
@Slow
class FhirServerTest {
    private static final String KEY = "a-key-for-the-tests-of-reading-fhir";

    @TempDir
    private static Path scratch;

    private static HapiEhr ehr;
    private static ServiceProcess service;
    private static Vancomycin ward;

    @BeforeAll
    static void start() throws LifecycleException {
        ehr = new HapiEhr(scratch.resolve("ehr"));
        service = new ServiceProcess(
                scratch,
                ServiceProcess.BRISK,
                Map.of(
                        "PRIORY_ADMIN_KEY",
                        KEY,
                        "PRIORY_CDS_FHIR_SERVERS",
                        ehr.base() + "/",
                        "PRIORY_CDS_FHIR_TIME",
                        "60s"));
        ward = withBase(
                new Vancomycin(new Api(service.address(), KEY), Instant.now().truncatedTo(ChronoUnit.SECONDS), MODEL),
                ehr.base());
        ehr.hold(ward.course(0) + "\n{'resourceType': 'Medication', 'id': 'bag', 'code': " + Vancomycin.CODE + "}");
    }

    private static Vancomycin withBase(Vancomycin ward, String base) {
        ward.api
                .send(
                        "PATCH",
                        ward.population,
                        "application/json",
                        ("{\"fhirBase\": \"" + base + "\"}").getBytes(StandardCharsets.UTF_8))
                .expect(200);
        return ward;
    }

    @BeforeEach
    void forget() {
        ehr.requests.clear();
    }

    @AfterAll
    static void stop() throws LifecycleException {
        service.close();
        ehr.close();
    }

    private static String authorised(String prefetch) {
        return call().replaceFirst(
                        "'prefetch'.*",
                        "'fhirServer': '%s', 'fhirAuthorization': {'access_token': '%s'}, 'prefetch': {%s}}"
                                .formatted(ehr.base(), HapiEhr.TOKEN, prefetch));
    }

    @Test
    void aMissingPrefetchIsReadPageByPage() {
        ward.assertUsual(ward.cards(authorised("")).get(0));

        assertThat(ehr.requests)
                .filteredOn(request -> request.contains("_getpages="))
                .hasSize(2);
        assertThat(service.log()).doesNotContain(HapiEhr.TOKEN);
    }

    @Test
    void aPagedPrefetchIsReadOn() {
        String firstPage = ward.api
                .send(HttpRequest.newBuilder(
                                URI.create(ehr.base() + "/MedicationAdministration?patient=p&_format=json"))
                        .header("Authorization", "Bearer " + HapiEhr.TOKEN))
                .text();

        ward.assertUsual(ward.cards(authorised("'medications': null, 'administrations': " + firstPage))
                .get(0));

        assertThat(ehr.requests)
                .filteredOn(request -> request.startsWith("/fhir/MedicationAdministration"))
                .hasSize(1);
    }

    @Test
    void dosesWhoseMedicationsWereLeftOutAreReadAnew() {
        String unresolved =
                Fhir.bundle(ward.dose(0).replace(DRUG, "'medicationReference': {'reference': 'Medication/m'}"));

        ward.assertUsual(
                ward.cards(authorised("'administrations': " + unresolved)).get(0));
    }

    @Test
    void theMedicationOfADraftIsReadFromTheBaseAlone() {
        UnaryOperator<String> signing = reference -> authorised("'medications': null")
                .replace("patient-view", "order-sign")
                .replace(
                        "'userId'",
                        "'draftOrders': "
                                + Fhir.bundle(ward.order("draft", 1000, "'period': 12, 'periodUnit': 'h'")
                                        .replace(
                                                DRUG,
                                                "'medicationReference': {'reference': '%s'}".formatted(reference)))
                                + ", 'userId'");

        assertThat(ward.cards(signing.apply(ehr.base().replace("/fhir", "/other/Medication/bag"))))
                .isEmpty();
        assertThat(ehr.requests).noneMatch(request -> request.contains("/Medication/"));
        assertThat(text(ward.cards(signing.apply("Medication/bag")).get(0)))
                .contains("this order (1000 mg every 12 h)");
    }

    @ParameterizedTest
    @CsvSource({
        "/other/MedicationAdministration?patient=p, 0",
        "/fhir/../other/MedicationAdministration?patient=p, 0",
        "/fhir/%2e%2e/other/x, 0",
        "/fhir2/x, 0",
        "/fhir/moved, 1",
        "/fhir/loop, 30"
    })
    void aLinkIsFollowedOnlyWithinTheBaseAndTheLimit(String next, int requests) {
        String page = HapiEhr.pageBefore(ehr.base().replace("/fhir", next));

        assertThat(text(ward.cards(authorised("'observations': null, 'medications': null, 'administrations': " + page))
                        .get(0)))
                .contains("No prediction", "one page");
        assertThat(ehr.requests).hasSize(requests);
    }

    @Test
    void nothingIsReadUnlessOperatorPopulationAndCallAgree() {
        String other = ehr.base().replace("/fhir", "/other");

        withBase(new Vancomycin(), ehr.base()).post("", authorised("")).problem(412);
        new Vancomycin(ward.api, Instant.now(), MODEL).post("", authorised("")).problem(412);
        withBase(new Vancomycin(ward.api, Instant.now(), MODEL), other)
                .post("", authorised("").replace(ehr.base(), other))
                .problem(412);
        ward.post("", authorised("").replace(ehr.base(), other)).problem(412);
        ward.post("", authorised("").replace("access_token", "scope")).problem(412);
        ward.post("", authorised("").replace("'patientId': 'p'", "'patientId': 'p&x=1'"))
                .problem(412);
        assertThat(ehr.requests).isEmpty();

        ward.post("", authorised("").replace(HapiEhr.TOKEN, "expired")).problem(412);
    }

    @Test
    void aServerThatNeverAnswersIsGivenUp() throws IOException {
        try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var server = new FhirServer("http://127.0.0.1:" + silent.getLocalPort(), "token", Duration.ofMillis(200));

            assertThat(server.completed(MissingNode.getInstance(), "Patient/p", "p")
                            .isMissingNode())
                    .isTrue();
        }
    }
}
