package dev.priory.ehr.cds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A population on vancomycin, and the records of its patient {@code p}. Times are hours after the first of four doses,
 * which was 46 hours before the present. Single quotes stand for double quotes.
 */
final class Vancomycin {
    static final String MODEL = """
            id: vancomycin-ward
            timeUnit: h
            parameters:
              cl: {prior: {distribution: log-uniform, min: 1, max: 12}, unit: L/h}
              v: {prior: {distribution: log-uniform, min: 20, max: 120}, unit: L}
            covariates:
              wt: {unit: kg, default: 70, codes: [29463-7]}
              scr: {unit: mg/dL, default: 1, molarMass: 113.12, codes: [2160-0]}
            definitions:
              crcl: 80 * wt / (72 * scr)
              concentration: central / (v * wt / 70)
            states:
              central: {initial: 0, rate: -cl * crcl / 100 * concentration}
            inputs:
              iv: {state: central, unit: mg, codes: ["urn:rxnorm|11124"], ignoredRoutes: ["urn:routes|oral"]}
            observables:
              level: {value: concentration, unit: mg/L, codes: [20578-1], error: {sd: 0.5 + 0.1 * predicted}}
            treatments:
              same-dose:
                doses: [{time: 48, input: iv, amount: 1000, duration: 2, count: 6, interval: 12}]
                success: auc(level, 96, 120) >= 400 and auc(level, 96, 120) <= 600
            """;

    static final String CODE = "{'coding': [{'system': 'urn:rxnorm', 'code': '11124'}]}";
    static final String DRUG = "'medicationCodeableConcept': " + CODE;
    static final String GRAM = "'dose': " + quantity(1000, "mg");
    static final String DOSES =
            "'doses': [{'time': 0, 'input': 'iv', 'amount': 1000, 'duration': 2, 'count': 4, 'interval': 12}]";
    static final String LEVELS = "'measurements': [{'time': 35.5, 'observable': 'level', 'value': 13}]";

    final Api api;
    final String population = "/populations/" + TestService.newId("vancomycin");
    private final Instant zero;

    Vancomycin() {
        this(MODEL);
    }

    Vancomycin(String model) {
        this(TestService.api(), TestService.PRESENT, model);
    }

    Vancomycin(Api api, Instant present, String model) {
        this.api = api;
        this.zero = present.minus(Duration.ofHours(46));
        String id = population.replace("/populations/", "");
        api.post("/models", "application/yaml", model.replace("id: vancomycin-ward", "id: " + id))
                .expect(201);
        api.post("/populations", "{'id': '%s', 'model': '%<s'}".formatted(id)).expect(201);
        try {
            JsonNode prior = api.post(
                            population + "/priors",
                            Files.readString(Path.of("src/test/resources/ehr/vancomycin-prior.json")))
                    .expect(201);
            api.put(population + "/active-prior", "{'priorId': %s}".formatted(prior.get("id")))
                    .expect(200);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String at(double hours) {
        return zero.plusSeconds(Math.round(3600 * hours)).toString();
    }

    static String quantity(double value, String unit) {
        return "{'value': %s, 'unit': '%s'}".formatted(value, unit);
    }

    String observation(String loinc, double hours, String value) {
        return "{'resourceType': 'Observation', 'id': '%s-%s', 'status': 'final', 'code': {'coding': [{'system': 'http://loinc.org', 'code': '%1$s'}]}, 'subject': {'reference': 'Patient/p'}, 'effectiveDateTime': '%s', %s}"
                .formatted(loinc, hours, at(hours), value);
    }

    String level(double hours, double value) {
        return observation("20578-1", hours, "'valueQuantity': " + quantity(value, "ug/mL"));
    }

    /** A weight and a creatinine at the model's defaults. */
    String covariates(double hours) {
        return observation("29463-7", hours, "'valueQuantity': " + quantity(70, "kg")) + "\n"
                + observation("2160-0", hours, "'valueQuantity': " + quantity(1, "mg/dL"));
    }

    /** 1000 mg over two hours. */
    String dose(double hours) {
        return "{'resourceType': 'MedicationAdministration', 'id': 'd%s', 'status': 'completed', %s, 'subject': {'reference': 'Patient/p'}, 'effectivePeriod': {'start': '%s', 'end': '%s'}, 'dosage': {%s}}"
                .formatted(hours, DRUG, at(hours), at(hours + 2), GRAM);
    }

    /** A pump that was started and has not been stopped. */
    String running(double hours, double mgPerHour) {
        return dose(hours)
                .replace("completed", "in-progress")
                .replaceAll(", 'end': '[^']*'", "")
                .replace(GRAM, "'rateQuantity': " + quantity(mgPerHour, "mg/h"));
    }

    /** Twelve hours apart, one on each line. */
    String doses(double first, int count) {
        return IntStream.range(0, count).mapToObj(i -> dose(first + 12 * i)).collect(Collectors.joining("\n"));
    }

    /** The usual patient: the covariates, four doses and a trough of 13. */
    String course(double first) {
        return String.join("\n", covariates(first - 1), doses(first, 4), level(first + 35.5, 13));
    }

    String order(String status, double amount, String repeat) {
        return "{'resourceType': 'MedicationRequest', 'id': 'r', 'status': '%s', 'intent': 'order', %s, 'subject': {'reference': 'Patient/p'}, 'dosageInstruction': [{'text': 'as written', 'timing': {'repeat': {%s}}, 'doseAndRate': [{'doseQuantity': %s}]}]}"
                .formatted(status, DRUG, repeat, quantity(amount, "mg"));
    }

    /** A call whose prefetch has each line of {@code resources} under its key. Like a released client's, it has only the keys that it needs. */
    static String call(String... resources) {
        List<String> all = Stream.of(resources).flatMap(String::lines).toList();
        UnaryOperator<String> of = types -> Fhir.bundle(all.stream()
                .filter(line -> line.matches(".'resourceType': '(" + types + ")'.*"))
                .toArray(String[]::new));
        return "{'hook': 'patient-view', 'hookInstance': '1', 'context': {'userId': 'Practitioner/1', 'patientId': 'p'}, 'prefetch': {"
                + all.stream()
                        .filter(line -> line.startsWith("{'resourceType': 'Patient'"))
                        .map(line -> "'patient': " + line + ", ")
                        .collect(Collectors.joining())
                + (of.apply("MedicationRequest").contains("status")
                        ? "'medications': " + of.apply("MedicationRequest") + ", "
                        : "")
                + "'observations': " + of.apply("Observation|Specimen|OperationOutcome") + ", 'administrations': "
                + of.apply("MedicationAdministration|Medication") + "}}";
    }

    Api.Reply post(String path, String json) {
        return api.send(api.anonymous(population.replace("/populations", "/cds-services") + path)
                .header("Authorization", "Bearer " + api.key())
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"'))));
    }

    JsonNode cards(String call) {
        return post("", call).expect(200).get("cards");
    }

    JsonNode card(String... resources) {
        JsonNode cards = cards(call(resources));
        assertThat(cards).hasSize(1);
        return cards.get(0);
    }

    static String text(JsonNode card) {
        return card.get("indicator").asString() + ": " + card.get("summary").asString() + "\n"
                + card.get("detail").asString();
    }

    /** The prediction behind a card. */
    JsonNode recorded(JsonNode card) {
        assertThat(card.has("uuid")).as(text(card)).isTrue();
        return api.get("/predictions/" + card.get("uuid").asString()).expect(200);
    }

    /** The prediction for a patient with these fields, entered by hand. */
    JsonNode byHand(String... fields) {
        return api.post(population + "/predictions", "{'patient': {%s}}".formatted(String.join(", ", fields)))
                .expect(201);
    }

    /** The card has the posterior and the chance of this patient, entered by hand. */
    void assertAs(JsonNode card, String... fields) {
        JsonNode recorded = recorded(card);
        JsonNode expected = byHand(fields);
        for (String number : List.of("/treatments/same-dose/successRate", "/parameters/cl/mean", "/logEvidence")) {
            // Runs that start at different times take different steps.
            assertThat(recorded.at(number).asDouble())
                    .as("%s of %s", number, text(card))
                    .isCloseTo(expected.at(number).asDouble(), within(1e-4));
        }
    }

    /** The card is the usual patient's, without a warning. */
    void assertUsual(JsonNode card) {
        assertThat(text(card)).startsWith("info: Chance of success: same-dose 89%.");
        assertAs(card, DOSES, LEVELS);
    }

    void store(String fields) {
        api.put(population + "/patients/p", "{" + fields + "}").expect(201);
    }

    List<String> send(String... resources) {
        return api.post(
                        population + "/fhir",
                        Fhir.bundle(Stream.of(resources).flatMap(String::lines).toArray(String[]::new)))
                .expect(200)
                .findValuesAsString("outcome");
    }
}
