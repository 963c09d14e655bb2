package dev.priory.ehr.fhir;

import static dev.priory.testing.Fhir.DOSE;
import static dev.priory.testing.Fhir.LEVEL;
import static dev.priory.testing.Fhir.WEIGHT;
import static dev.priory.testing.Fhir.bundle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Fhir;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class FhirImportTest {
    private final Api api = TestService.api();
    private final String population = withPatient(Clinic.population(0.05, 0.08, 0.1, 0.2));

    private String withPatient(String path) {
        api.put(path + "/patients/p", Fhir.TIME_ZERO).expect(201);
        return path;
    }

    private List<String> send(String body) {
        return outcomes(api.post(population + "/fhir", body));
    }

    private static List<String> outcomes(Api.Reply reply) {
        return reply.expect(200)
                .get("entries")
                .valueStream()
                .map(entry -> entry.get("outcome").asString()
                        + (entry.has("reason") ? ": " + entry.get("reason").asString() : ""))
                .toList();
    }

    private JsonNode patient() {
        return api.get(population + "/patients/p").expect(200);
    }

    @Test
    void aTableJsonAndFhirGiveTheSamePrediction() {
        api.post(
                        population + "/imports",
                        "text/csv",
                        "ID,TIME,AMT,DV,CMT,RATE,WT\n1,0,100,0,2,50,61\n1,5,0,6.1,2,0,61\n1,29,0,<2,2,0,61")
                .expect(200);
        api.put(population + "/patients/j", """
        {'covariates': {'wt': 61}, 'doses': [{'time': 0, 'input': 'iv', 'amount': 100, 'duration': 2}],
         'measurements': [{'time': 5, 'observable': 'level', 'value': 6100, 'unit': 'ng/ml'},
                          {'time': 29, 'observable': 'level', 'value': 2, 'censored': 'BELOW'}]}""").expect(201);
        assertThat(send(bundle(
                        LEVEL,
                        LEVEL.replace("o1", "o2").replace("02T12", "03T12").replace("6.1", "2, 'comparator': '<'"),
                        WEIGHT,
                        DOSE)))
                .containsOnly("ADDED");

        List<JsonNode> predictions = Stream.of("1", "j", "p")
                .map(id -> api.post(population + "/predictions", "{'patientId': '%s'}".formatted(id))
                        .expect(201))
                .toList();

        assertThat(predictions.get(0).at("/treatments/standard/successRate").asDouble())
                .isStrictlyBetween(0.05, 0.99);
        for (String field : List.of("/logEvidence", "/parameters/k/mean", "/treatments/standard/successRate")) {
            assertThat(predictions)
                    .allSatisfy(prediction -> assertThat(prediction.at(field).asDouble())
                            .isCloseTo(predictions.get(0).at(field).asDouble(), within(1e-9)));
        }
        assertThat(patient().at("/measurements/0/unit").asString()).isEqualTo("ug/mL");
    }

    @Test
    void resendingChangesNothingACorrectionReplacesAndAnErrorRetracts() {
        String corrected = LEVEL.replace("final", "corrected").replace("6.1", "7.1");

        assertThat(outcomes(api.post(population + "/fhir?dryRun=true", LEVEL))).containsExactly("ADDED");
        assertThat(send(LEVEL)).containsExactly("ADDED");
        assertThat(send(LEVEL + "\n" + corrected + "\n{oops\n\n" + LEVEL))
                .map(outcome -> outcome.split(":", -1)[0])
                .containsExactly("UNCHANGED", "REPLACED", "REFUSED", "SKIPPED");
        assertThat(patient().get("measurements").findValuesAsString("value")).containsExactly("7.1");
        assertThat(send(LEVEL.replace("final", "entered-in-error")))
                .containsExactly("RETRACTED: its status is entered-in-error");
        assertThat(send(corrected)).containsExactly("SKIPPED: a later version of it has been sent");
        assertThat(patient().get("measurements")).isEmpty();
    }

    @Test
    void versionsMayComeInAnyOrder() {
        BinaryOperator<String> at = (resource, day) -> resource.replace(
                "'status'", "'meta': {'lastUpdated': '2026-04-%sT00:00:00Z'}, 'status'".formatted(day));

        send(bundle(
                at.apply(LEVEL.replace("6.1", "8.1"), "09"),
                at.apply(LEVEL.replace("final", "amended"), "05"),
                DOSE.replace("completed", "not-done"),
                DOSE));

        assertThat(patient().get("measurements").findValuesAsString("value")).containsExactly("8.1");
        assertThat(patient().get("doses")).isEmpty();
    }

    @Test
    void aCorrectionThatCannotBeReadOrMovesToAnotherPatientLeavesNoStaleValue() {
        api.put(population + "/patients/q", Fhir.TIME_ZERO).expect(201);
        send(bundle(LEVEL, WEIGHT, DOSE));

        assertThat(send(LEVEL.replace("ug/mL", "mL")).get(0))
                .startsWith("REFUSED")
                .endsWith("earlier version was removed");
        assertThat(send(WEIGHT.replace("Patient/p", "Patient/q"))).containsExactly("REPLACED");
        assertThat(
                        send("{'resourceType': 'Bundle', 'entry': [{'request': {'method': 'DELETE', 'url': 'MedicationAdministration/m1'}}]}")
                                .get(0))
                .startsWith("RETRACTED");
        assertThat(patient().findValues("time")).isEmpty();
    }

    @Test
    void whatATableHasGivenDoesNotCountTwice() {
        send(LEVEL);
        api.post(
                        population + "/imports",
                        "text/csv",
                        "patient,time,level,iv,duration,count,interval,timeZero\np,0,,100,2,3,24,2026-03-02T07:00Z\np,29,3,,,,,")
                .expect(200);

        assertThat(send(bundle(
                        DOSE,
                        LEVEL,
                        LEVEL.replace("'id': 'o1',", "")
                                .replace("02T12", "03T12")
                                .replace("6.1", "3"))))
                .containsExactly("UNCHANGED", "ADDED", "UNCHANGED");
        assertThat(send(DOSE.replace("m1", "m2").replace("03-02", "03-03").replace(":00:00+", ":20:00+"))
                        .get(0))
                .contains("REFUSED", "count twice");
        assertThat(patient().get("doses")).hasSize(1);
        assertThat(patient().get("measurements")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        6.1                  => 6.1, 'comparator': '<>'   => REFUSED: this is not valid FHIR R4
        6.1                  => 6.1, 'comparitor': '<'    => REFUSED: this is not valid FHIR R4
        6.1                  => -1.0E+245                 => REFUSED: the value -1.0E245 is not plausible
        6.1                  => 1e999999999               => REFUSED: a number is out of range
        ug/mL                => [IU]/L                    => REFUSED: unit: '[IU]/L' does not convert
        ug/mL                => umol/L                    => ADDED
        final                => preliminary               => SKIPPED: its status is preliminary
        final                => done                      => REFUSED: the status
        micrograms           => ng/mL                     => REFUSED: a quantity's unit is ng/mL, and its code ug/mL
        micrograms           => mg/L                      => ADDED
        Observation          => observation               => REFUSED: the resourceType must be written Observation
        4049-3               => 2160-0                    => SKIPPED: the model has none of its codes
        T12:00:00Z           => ``                        => REFUSED: the model counts in h
        -02T12:00:00Z        => ``                        => REFUSED: '2026-03' is neither
        effectiveDateTime    => effectiveInstant          => ADDED
        effectiveDateTime    => issued                    => REFUSED: it does not say when
        'effectiveDateTime': '2026-03-02T12:00:00Z' => 'effectiveTiming': {'event': ['2026-03-02']} => REFUSED: it does not say when
        'effectiveDateTime': '2026-03-02T12:00:00Z' => 'effectivePeriod': {'start': '2026-03-02T12:00:00Z'} => ADDED
        'effectiveDateTime': '2026-03-02T12:00:00Z' => 'effectivePeriod': {'start': '2026-03-02T12:00:00Z', 'end': '2026-03-04T12:00:00Z'} => REFUSED: its period is too long
        Patient/p            => Patient/p/_history/2      => ADDED
        Patient/p            => Patient/nobody            => REFUSED: patient nobody is not stored
        Patient/p            => Group/p                   => REFUSED: its subject
        'status'             => 'performer': [{'reference': 'Practitioner?identifier=a|1'}], 'extension': [{'url': 'urn:x', 'valueCode': 'y'}], 'status' => ADDED
        'status'             => 'modifierExtension': [{'url': 'urn:x', 'valueBoolean': true}], 'status' => REFUSED: a modifierExtension
        'valueQuantity': {'value': 6.1, => 'valueString': 'low', 'referenceRange': { => REFUSED: its value is a string
        'valueQuantity': {'value': 6.1, => 'dataAbsentReason': {'text': 'lost'}, 'referenceRange': { => SKIPPED: it has no value
        'unit': 'micrograms', 'system': 'http://unitsofmeasure.org', => `` => REFUSED: a quantity has no unit
        """)
    void anObservationIsTakenOrHasItsReason(String from, String to, String outcome) {
        List<String> outcomes = send(bundle(LEVEL.replace(from, to), WEIGHT));

        assertThat(outcomes.get(0)).startsWith(outcome);
        assertThat(outcomes.get(1)).isEqualTo("ADDED");
        assertThat(patient().get("measurements")).hasSize(outcome.equals("ADDED") ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        'dose': {'value': 0.1, 'unit': 'g'} => 'rateQuantity': {'value': 1.2, 'unit': 'g/d'} => 0.0 iv 100.0 2.0
        'dose': {'value': 0.1, 'unit': 'g'} => 'rateRatio': {'numerator': {'value': 25, 'unit': 'mg'}, 'denominator': {'value': 30, 'unit': 'min'}} => 0.0 iv 100.0 2.0
        'effectivePeriod': {'start': '2026-03-02T08:00:00+01:00', 'end': '2026-03-02T10:00:00+01:00'} => 'effectiveDateTime': '2026-03-02T08:00:00Z' => 1.0 iv 0.1 g
        'code': 'iv'         => 'code': 'oral'            => 0.0 oral 0.1 g 2.0
        'code': 'iv'         => 'code': 'rectal'          => REFUSED: the drug is the model's, but its route
        'dose'               => 'rateQuantity': {'value': 10, 'unit': 'mg/h'}, 'dose' => REFUSED: the dose is 100.0 mg, but rate times period gives 20.0
        'unit': 'g'          => 'unit': 'mL'              => REFUSED: 'mL' does not convert
        'unit': 'g'          => 'unit': 'mg/kg'           => REFUSED: it is charted for each kilogram
        completed            => in-progress               => ADDED: it is still running
            completed            => on-hold                   => REFUSED: its status
        completed            => stopped                   => REFUSED: it was stopped
        theo                 => aspirin                   => SKIPPED
        'medicationCodeableConcept': { => 'medicationReference': {'reference': 'Medication/x'}, 'note': { => REFUSED: its Medication is not in the request
        """)
    void anAdministrationIsTakenOrHasItsReason(String from, String to, String expected) {
        String outcome = send(DOSE.replace(from, to)).get(0);

        assertThat(
                        outcome.equals("ADDED")
                                ? patient()
                                        .at("/doses/0")
                                        .valueStream()
                                        .map(JsonNode::asString)
                                        .collect(Collectors.joining(" "))
                                : outcome)
                .startsWith(expected);
    }

    @Test
    void aLevelThatIsMarkedAsOffTheScaleIsALimit() {
        send(LEVEL.replace("'status'", "'interpretation': [{'coding': [{'code': '>'}]}], 'status'"));

        assertThat(patient().at("/measurements/0/censored").asString()).isEqualTo("ABOVE");
    }

    @Test
    void aLevelWhoseCodeHasAMisspelledSystemIsNotLeftOutInSilence() {
        send(bundle(DOSE, LEVEL.replace("http://loinc.org", "https://loinc.org")));

        assertThat(warningsOfAPrediction()).contains("RECORD_LEFT_OUT");
    }

    @Test
    void aDoseWhoseCodingHasNoCodeIsNotTakenForAnotherDrug() {
        send(DOSE.replace(", 'code': 'theo'", ""));

        assertThat(warningsOfAPrediction()).contains("RECORD_LEFT_OUT");
    }

    private List<String> warningsOfAPrediction() {
        return api.post(population + "/predictions", "{'patientId': 'p'}")
                .expect(201)
                .get("warnings")
                .findValuesAsString("code");
    }

    @Test
    void referencesResolveWithinABundle() {
        String body = """
        {'resourceType': 'Bundle', 'type': 'transaction', 'entry': [
          {'fullUrl': 'urn:uuid:3', 'resource': %s}, {'resource': %s}, {'resource': %s},
          {'fullUrl': 'urn:uuid:1', 'resource': {'resourceType': 'Patient', 'id': 'p', 'identifier': [{'system': 'urn:mrn', 'value': '7'}]}},
          {'fullUrl': 'urn:uuid:2', 'resource': {'resourceType': 'Medication', 'code': {'coding': [{'system': 'urn:drugs', 'code': 'theo'}]}}}]}""".formatted(
                LEVEL.replace("Patient/p", "urn:uuid:1"),
                WEIGHT.replace("Patient/p", "Patient?identifier=urn:mrn|7"),
                DOSE.replaceFirst(
                                "'medicationCodeableConcept.*?]}", "'medicationReference': {'reference': 'urn:uuid:2'}")
                        .replace("'reference': 'Patient/p'", "'identifier': {'system': 'urn:mrn', 'value': '7'}"));

        assertThat(send(body)).startsWith("ADDED", "ADDED", "ADDED");
    }

    @Test
    void theSameIdOnAnotherServerIsAnotherPatient() {
        String here = LEVEL.replace("Patient/p", "https://a.example.org/fhir/Patient/p");
        String there = bundle(LEVEL.replace("6.1", "9"))
                .replace("{'resource'", "{'fullUrl': 'https://b.example.org/Observation/o1', 'resource'");

        assertThat(send(bundle(here, there))).allMatch(outcome -> outcome.contains("several servers"));
        assertThat(send(here)).containsExactly("ADDED");
        assertThat(send(there).get(0)).contains("REFUSED", "another patient");
        send(there.replace("final", "entered-in-error"));
        assertThat(patient().get("measurements").findValuesAsString("value")).containsExactly("6.1");
    }

    @Test
    void resultsInAReportOrAComponentPassTheSameFilter() {
        String report = "{'resourceType': 'DiagnosticReport', 'id': 'r', 'status': 'final', 'contained': [%s, %s]}"
                .formatted(LEVEL, WEIGHT.replace("final", "cancelled"));
        String panel =
                "{'resourceType': 'Observation', 'id': 'x', 'status': 'final', 'code': {'text': 'panel'}, 'subject': {'reference': 'Patient/p'}, 'effectiveDateTime': '2026-03-02T09:00:00Z',"
                        + " 'component': [{'code': {'coding': [{'system': 'http://loinc.org', 'code': '14915-3'}]}, 'valueQuantity': {'value': 90, 'comparator': '>=', 'unit': 'µmol/l'}}]}";

        assertThat(send(bundle(report, panel))).endsWith("ADDED", "SKIPPED: its status is cancelled", "ADDED");
        assertThat(send(report.replaceFirst("final", "entered-in-error")).get(1))
                .startsWith("RETRACTED");
        assertThat(patient().get("measurements"))
                .containsExactly(Api.json(
                        "{'time': 2.0, 'observable': 'level', 'value': 90.0, 'unit': 'µmol/l', 'censored': 'ABOVE'}"));
    }

    @Test
    void aCodedDateGivesTimeZeroAndDatesAreReadInThePopulationsZone() {
        String model = Fixtures.model(Clinic.MODEL
                .replace("id: clinic", "id: from-last-period\ntimeZeroCodes: [8665-2]")
                .replace("timeUnit: h", "timeUnit: d")
                .replace("central: {initial: 0", "central: {initial: 100"));
        String id = TestService.newId("cycle");
        api.post("/populations", "{'id': '%s', 'model': '%s', 'timeZone': 'Pacific/Auckland'}".formatted(id, model))
                .expect(201);
        String start =
                "{'resourceType': 'Observation', 'id': 'lmp', 'status': 'final', 'code': {'coding': [{'system': 'http://loinc.org', 'code': '8665-2'}]}, 'subject': {'reference': 'Patient/p'}, 'valueDateTime': '2026-02-27'}";
        String path = "/populations/" + id;

        assertThat(outcomes(api.post(
                        path + "/fhir",
                        bundle(
                                LEVEL,
                                LEVEL.replace("o1", "o2").replace("T12:00:00Z", ""),
                                LEVEL.replace("o1", "o3").replace("-03-", "-01-"),
                                start.replace("lmp", "old").replace("02-27", "01-27"),
                                start,
                                WEIGHT))))
                .map(outcome -> outcome.split(":", -1)[0])
                .containsExactly("ADDED", "ADDED", "SKIPPED", "SKIPPED", "ADDED", "ADDED");
        JsonNode patient = api.get(path + "/patients/p").expect(200);
        assertThat(patient.get("timeZero").asString()).isEqualTo("2026-02-27T00:00:00+13:00");
        assertThat(patient.get("measurements").findValues("time"))
                .map(JsonNode::asDouble)
                .containsExactly(3.0, 97 / 24.0);
        assertThat(outcomes(api.post(path + "/fhir", start.replace("02-27", "02-25")))
                        .get(0))
                .startsWith("REFUSED");
        // A weight from before time zero must not start the model early.
        assertThat(api.post(
                                "/models/from-last-period/simulations",
                                "{'covariateChanges': %s, 'times': [0]}".formatted(patient.get("covariateChanges")))
                        .expect(200)
                        .at("/observables/level/0")
                        .asDouble())
                .isCloseTo(700 / 61.0, within(1e-9));
    }

    @Test
    void whatIsNoFhirOrTooDeepIsRefusedWhole() {
        assertThat(api.post(population + "/fhir", "{'a': 1}").problem(422)).startsWith("resourceType");
        assertThat(api.post(population + "/fhir", "<Observation/>").problem(400))
                .contains("JSON");
        assertThat(api.post(population + "/fhir", "{'a': ".repeat(100_000)).problem(400))
                .contains("64 levels");
        assertThat(api.post(population + "/fhir", "{'resourceType': 'Basic'}\n".repeat(50_001))
                        .problem(413))
                .contains("50000 resources");
    }
}
