package dev.priory.testing;

import java.net.http.HttpRequest;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A woman of 61 on the third day of vancomycin, as a hospital's EHR tells of her, and as she would be entered by hand. The EHR
 * also has her other drugs, and a course from two years before. Single quotes stand for double quotes.
 *
 * @param present 46 hours after the first of four doses
 */
public record Inpatient(Instant present, double kg, double creatinine, double trough) {
    private static final double EARLIER = -2 * 365 * 24;
    private static final int OTHER_DOSES = 60;
    private static final String ROUTE =
            "'route': {'coding': [{'system': 'http://snomed.info/sct', 'code': '47625008'}]}";

    public String byHand() {
        return "{'covariates': {'age': 61, 'female': 1, 'wt': %s, 'scr': %s}, 'measurements': [{'time': 35.5, 'observable': 'level', 'value': %s}],"
                        .formatted(kg, creatinine, trough)
                + " 'doses': [{'time': 0, 'input': 'iv', 'amount': 1000, 'duration': 2, 'count': 4, 'interval': 12}]}";
    }

    /** All her resources. */
    public String bundle() {
        return Fhir.bundle(Stream.of(Stream.of(person()), observations(), administrations())
                .flatMap(each -> each)
                .toArray(String[]::new));
    }

    public String viewed() {
        return call("patient-view", "");
    }

    /** With a draft order of this amount every twelve hours. */
    public String signing(double mg) {
        String draft =
                "{'resourceType': 'MedicationRequest', 'id': 'r', 'status': 'draft', 'intent': 'order', 'medicationReference': {'reference': 'Medication/1807513'}, 'subject': {'reference': 'Patient/p'}, 'dosageInstruction': [{%s, 'timing': {'repeat': {'frequency': 1, 'period': 12, 'periodUnit': 'h'}}, 'doseAndRate': [{'doseQuantity': %s}]}]}"
                        .formatted(ROUTE, quantity(mg, "mg"));
        return call("order-sign", ", 'draftOrders': " + Fhir.bundle(draft));
    }

    public static JsonNode cards(Api api, String population, String call) {
        return api.send(api.anonymous(population.replace("/populations", "/cds-services"))
                        .header("Authorization", "Bearer " + api.key())
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(call.replace('\'', '"'))))
                .expect(200)
                .get("cards");
    }

    private String call(String hook, String context) {
        return "{'hook': '%s', 'hookInstance': '1', 'context': {'userId': 'Practitioner/1', 'patientId': 'p'%s}, 'prefetch': {'patient': %s, 'medications': null, 'observations': %s, 'administrations': %s}}"
                .formatted(
                        hook,
                        context,
                        person(),
                        Fhir.bundle(observations().toArray(String[]::new)),
                        Fhir.bundle(administrations().toArray(String[]::new)));
    }

    private String person() {
        return "{'resourceType': 'Patient', 'id': 'p', 'gender': 'female', 'birthDate': '%s'}"
                .formatted(LocalDate.ofInstant(present, ZoneOffset.UTC).minusMonths(61 * 12 + 6));
    }

    private Stream<String> observations() {
        return Stream.of(
                observation("29463-7", EARLIER - 1, 58, "kg"),
                observation("2160-0", EARLIER - 1, 0.6, "mg/dL"),
                observation("4092-3", EARLIER + 35.5, 7, "ug/mL"),
                observation("29463-7", -1, kg, "kg"),
                observation("2160-0", -1, creatinine, "mg/dL"),
                observation("4092-3", 35.5, trough, "ug/mL"));
    }

    private Stream<String> administrations() {
        return Stream.of(
                        Stream.of(
                                medication("1807513", "vancomycin 1000 MG Injection"),
                                medication("161", "acetaminophen")),
                        IntStream.range(0, 10).mapToObj(i -> dose("1807513", EARLIER + 12 * i)),
                        IntStream.range(0, 4).mapToObj(i -> dose("1807513", 12 * i)),
                        IntStream.range(0, OTHER_DOSES).mapToObj(i -> dose("161", 40 - 4 * i)))
                .flatMap(each -> each);
    }

    private static String medication(String code, String name) {
        return "{'resourceType': 'Medication', 'id': '%s', 'code': {'coding': [{'system': 'http://www.nlm.nih.gov/research/umls/rxnorm', 'code': '%<s'}], 'text': '%s'}}"
                .formatted(code, name);
    }

    private String dose(String code, double hours) {
        return "{'resourceType': 'MedicationAdministration', 'id': '%s-%s', 'status': 'completed', 'medicationReference': {'reference': 'Medication/%1$s'}, 'subject': {'reference': 'Patient/p'}, 'effectivePeriod': {'start': '%3$s', 'end': '%4$s'}, 'dosage': {%5$s, 'dose': %6$s, 'rateQuantity': %7$s}}"
                .formatted(code, hours, at(hours), at(hours + 2), ROUTE, quantity(1000, "mg"), quantity(125, "mL/h"));
    }

    private String observation(String loinc, double hours, double value, String unit) {
        return "{'resourceType': 'Observation', 'id': '%s-%s', 'status': 'final', 'code': {'coding': [{'system': 'http://loinc.org', 'code': '%1$s'}]}, 'subject': {'reference': 'Patient/p'}, 'effectiveDateTime': '%3$s', 'valueQuantity': %4$s}"
                .formatted(loinc, hours, at(hours), quantity(value, unit));
    }

    private static String quantity(double value, String unit) {
        return "{'value': %s, 'system': 'http://unitsofmeasure.org', 'code': '%s'}".formatted(value, unit);
    }

    public Instant at(double hours) {
        return present.plusSeconds(Math.round(3600 * (hours - 46)));
    }
}
