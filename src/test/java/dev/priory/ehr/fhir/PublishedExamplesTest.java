package dev.priory.ehr.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.SharedData;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.List;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** HL7's and Synthea's examples, against a model that has their codes. */
class PublishedExamplesTest {
    private static final String MODEL = """
        id: examples
        timeUnit: d
        timeZeroCodes: [8665-2]
        parameters: {k: {prior: {distribution: uniform, min: 0.1, max: 1}}}
        covariates: {wt: {unit: kg, default: 70, codes: [29463-7]}}
        states: {x: {initial: 0, rate: -k * x}}
        inputs:
          drug: {state: x, unit: mg, codes: ["http://hl7.org/fhir/sid/ndc|0069-2587-10", "http://hl7.org/fhir/sid/ndc|51144-050-01", "http://hl7.org/fhir/sid/ndc|0338-1134-03"]}
        observables:
          glucose: {value: x, unit: mg/dL, molarMass: 180.16, error: {sd: 1}, codes: [15074-8]}
          systolic: {value: x, unit: mmHg, error: {sd: 1}, codes: [8480-6]}
          diastolic: {value: x, unit: mmHg, error: {sd: 1}, codes: [8462-4]}
          egfr: {value: x, unit: mL/min/1.73m2, error: {sd: 1}, codes: [48643-1]}
          creatinine: {value: x, unit: umol/L, error: {sd: 1}, codes: ["https://intranet.aumc.nl/labtestcodes|20005"]}
        """;

    private final Api api = TestService.api();
    private final String population = Fixtures.population(Fixtures.model(MODEL));

    private JsonNode send(String name, String patientId) throws IOException {
        api.put(population + "/patients/" + patientId, "{'timeZero': '2000-01-01T00:00:00Z'}");
        return api.send(
                        "POST",
                        population + "/fhir",
                        "application/fhir+json",
                        Files.readAllBytes(SharedData.file("ehr/" + name + ".json")))
                .expect(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        Observation-example                  | example | ADDED   | "covariate":"wt","value":83.91458845
        Observation-f001                     | f001    | ADDED   | "value":6.3,"unit":"mmol/L"
        Observation-blood-pressure-dar       | example | ADDED   | "observable":"systolic","value":107.0,"unit":"mm[Hg]"}]
        Observation-f202                     | f201    | SKIPPED | entered-in-error
        Observation-unsat                    | f001    | SKIPPED | cancelled
        Observation-decimal                  | f001    | SKIPPED | none of its codes
        Observation-f204                     | f201    | REFUSED | does not say when
        Observation-f205                     | f201    | REFUSED | does not say when
        Observation-date-lastmp              | pat2    | REFUSED | in the future
        MedicationAdministration-medadmin0301 | pat1   | REFUSED | in-progress
        MedicationAdministration-medadmin0305 | pat1   | REFUSED | needs a body weight
        MedicationAdministration-medadmin0309 | pat1   | REFUSED | one ingredient
        RiskAssessment-cardiac               | pat1    | SKIPPED | only Observation
        Bundle-bundle-search-warning         | pat1    | SKIPPED | INCOMPLETE
        Bundle-bundle-example                | pat1    | SKIPPED | one page of a longer result
        Bundle-bundle-references             | 23      | SKIPPED | "patientId":"45","outcome":"SKIPPED","reason":"it has no value"
        """)
    void eachIsTakenOrHasItsReason(String name, String patientId, String outcome, String detail) throws IOException {
        JsonNode reply = send(name, patientId);

        assertThat(reply.get("counts").propertyNames()).containsExactly(outcome);
        assertThat(
                        outcome.equals("ADDED")
                                ? api.get(population + "/patients/" + patientId).text()
                                : reply.toString())
                .contains(detail);
    }

    @Test
    void syntheasBundleGivesItsThreeWeights() throws IOException {
        String id = send("synthea-r4-bundle", "nobody")
                .findValuesAsString("patientId")
                .get(0);
        JsonNode reply = send("synthea-r4-bundle", id);

        assertThat(reply.get("counts").propertyNames()).containsExactly("ADDED", "SKIPPED");
        assertThat(api.get(population + "/patients/" + id).expect(200).get("covariateChanges"))
                .hasSize(3);
        assertThat(send("synthea-r4-bundle", id).at("/counts/ADDED")).isEqualTo(reply.at("/counts/ADDED"));
    }

    @Test
    void theHookExamplesAreAnsweredWithTheirReason() throws IOException {
        String service = population.replace("/populations", "/cds-services");
        BinaryOperator<String> call = (path, body) -> {
            Api.Reply reply = api.send(api.anonymous(path)
                    .header("Authorization", "Bearer " + api.key())
                    .POST(HttpRequest.BodyPublishers.ofString(body)));
            return reply.status() + " " + reply.problem(reply.status());
        };

        assertThat(call.apply(service, Files.readString(SharedData.file("ehr/cds-request-patient-view.json"))))
                .startsWith("412 prefetch.observations");
        assertThat(call.apply(
                        service + "/feedback", Files.readString(SharedData.file("ehr/cds-feedback-overridden.json"))))
                .startsWith("422 feedback[0].card");
        for (String hook : List.of("order-select", "order-sign")) {
            String context = Files.readString(SharedData.file("ehr/cds-context-" + hook + ".json"));
            String request = context.replaceFirst(
                    "\\{",
                    "{\"hook\": \"" + hook
                            + "\", \"hookInstance\": \"1\", \"prefetch\": {\"observations\": null, \"administrations\": null},");
            Api.Reply reply = api.send(api.anonymous(service)
                    .header("Authorization", "Bearer " + api.key())
                    .POST(HttpRequest.BodyPublishers.ofString(request)));
            assertThat(reply.expect(200).get("cards"))
                    .as("the drafts are for other drugs")
                    .isEmpty();
        }
    }
}
