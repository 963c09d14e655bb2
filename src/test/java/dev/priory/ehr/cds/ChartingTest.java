package dev.priory.ehr.cds;

import static dev.priory.ehr.cds.Vancomycin.CODE;
import static dev.priory.ehr.cds.Vancomycin.DOSES;
import static dev.priory.ehr.cds.Vancomycin.DRUG;
import static dev.priory.ehr.cds.Vancomycin.GRAM;
import static dev.priory.ehr.cds.Vancomycin.LEVELS;
import static dev.priory.ehr.cds.Vancomycin.MODEL;
import static dev.priory.ehr.cds.Vancomycin.call;
import static dev.priory.ehr.cds.Vancomycin.quantity;
import static dev.priory.ehr.cds.Vancomycin.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Estimates;
import dev.priory.testing.TestService;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** The ways in which hospitals chart one patient all give that patient's numbers. */
class ChartingTest {
    private static final String PERIOD = "'effectivePeriod': \\{'start': ('[^']*')[^}]*}";
    private static final String OVER_TWO_HOURS =
            "'effectiveDateTime': $1, 'extension': [{'url': 'https://fhir-ehr.cerner.com/r4/StructureDefinition/infuse-over-time', 'valueQuantity': "
                    + quantity(120, "min") + "}]";
    private static final String OURS = "{'itemCodeableConcept': " + CODE;
    private static final String SALINE = "{'itemCodeableConcept': " + CODE.replace("11124", "313002");
    private static final String BY_REFERENCE = "'medicationReference': {'reference': 'Medication/m'}";

    private final Vancomycin ward = new Vancomycin();
    private final String course = ward.course(0);

    private static String medication(String id, String fields) {
        return "{'resourceType': 'Medication', 'id': '%s', %s}".formatted(id, fields);
    }

    private static String strength(double amount, String unit, String per) {
        return ", 'strength': {'numerator': %s, 'denominator': %s}}".formatted(quantity(amount, unit), per);
    }

    @Test
    void aPumpsRateLeavesADoseInMilligramsAsItIs() {
        ward.assertUsual(ward.card(course.replace(GRAM, GRAM + ", 'rateQuantity': " + quantity(125, "mL/h"))));
        ward.assertUsual(ward.card(course.replace(
                GRAM,
                GRAM
                        + ", 'rateRatio': {'numerator': %s, 'denominator': %s}"
                                .formatted(quantity(250, "mL"), quantity(2, "h")))));
    }

    @Test
    void anInfusionsLengthIsReadFromItsExtensionOrMissedAloud() {
        ward.assertUsual(ward.card(course.replaceAll(PERIOD, OVER_TWO_HOURS)));

        JsonNode bolus = ward.card(course.replaceAll(PERIOD, "'effectiveDateTime': $1"));
        assertThat(text(bolus))
                .startsWith("warning")
                .contains("(with 3 more like it): it does not say how long the infusion takes");
        ward.assertAs(bolus, DOSES.replace("'duration': 2, ", ""), LEVELS);
    }

    @Test
    void theDrugMayBeAnIngredient() {
        String referring = course.replace(DRUG, BY_REFERENCE);

        ward.assertUsual(ward.card(referring, medication("m", "'ingredient': [" + OURS + "}]")));
        ward.assertUsual(ward.card(
                referring,
                medication("vial", "'code': " + CODE),
                medication(
                        "m",
                        "'ingredient': [{'itemReference': {'reference': 'Medication/vial'}}, " + SALINE
                                + ", 'isActive': false}]")));
        assertThat(text(ward.card(referring, medication("m", "'ingredient': [" + OURS + "}, " + SALINE + "}]"))))
                .contains("one ingredient");
    }

    @Test
    void aVolumeNeedsAStrength() {
        String volumes = course.replace(DRUG, BY_REFERENCE)
                .replace(GRAM, "'dose': " + quantity(0.25, "L") + ", 'rateQuantity': " + quantity(125, "mL/h"));
        String bag = medication(
                "m", "'ingredient': [" + OURS + strength(1, "g", quantity(250, "mL")) + ", " + SALINE + "}]");

        ward.assertUsual(ward.card(volumes, bag));
        ward.assertUsual(ward.card(volumes.replace("'dose': " + quantity(0.25, "L") + ",", ""), bag));
        ward.assertUsual(ward.card(
                volumes,
                medication(
                        "m",
                        "'amount': {'numerator': " + quantity(250, "mL") + "}, 'ingredient': [" + OURS
                                + strength(1000, "mg", "{'value': 1}") + "]")));
        ward.assertUsual(ward.card(
                volumes,
                medication("vial", "'ingredient': [" + OURS + strength(50, "mg", quantity(1, "mL")) + "]"),
                medication(
                        "m",
                        "'ingredient': [{'itemReference': {'reference': 'Medication/vial'}"
                                + strength(20, "mL", quantity(250, "mL")) + ", " + SALINE + "}]")));
        assertThat(text(ward.card(volumes, medication("m", "'code': " + CODE))))
                .contains("could not be used", "'L' does not convert");
    }

    @Test
    void aDoseForEachKilogramTakesTheWeightOfItsTime() {
        String later = ward.observation("29463-7", 20, "'valueQuantity': " + quantity(80, "kg"));

        JsonNode card = ward.card(course.replace(GRAM, "'dose': " + quantity(15, "mg/kg")), later);

        assertThat(ward.recorded(card).at("/input/patient/doses").findValuesAsString("amount"))
                .containsExactly("1050.0", "1050.0", "1200.0", "1200.0");
        assertThat(text(card)).contains("multiplied by 70 kg", "multiplied by 80 kg");
    }

    @Test
    void aRunningInfusionCountsWithAWarning() {
        String running = ward.dose(45).replace("completed", "in-progress").replaceAll(", 'end': '[^']*'", "");
        String rate = "'rateQuantity': " + quantity(500, "mg/h");

        JsonNode whole = ward.card(course, running.replace(GRAM, GRAM + ", " + rate));
        assertThat(text(whole)).contains("taken to run to its end", "next dose, at 2026-03-04 11:00 UTC");
        assertThat(ward.recorded(whole).at("/input/patient/doses/4").toString())
                .contains("\"amount\":1000.0", "\"duration\":2.0");
        JsonNode pumped = ward.card(course, running.replace(GRAM, GRAM + ", 'rateQuantity': " + quantity(125, "mL/h")));
        assertThat(text(pumped)).contains("Doses used: 5", "its whole dose was counted", "taken as a bolus");

        JsonNode soFar = ward.card(course, running.replace(GRAM, rate));
        assertThat(text(soFar)).contains("counts until 2026-03-04T00:00:00Z");
        assertThat(ward.recorded(soFar).at("/input/patient/doses/4/amount").asDouble())
                .isEqualTo(500);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'valueString': '<4.0'                                           | BELOW | warning
            'valueRange': {'high': {'value': 4, 'unit': 'mg/L'}}            | BELOW | info
            'valueString': '< 4,0 mg/L'                                     | BELOW | info
            'valueCodeableConcept': {'text': '<4000 ng/mL'}                 | BELOW | info
            'valueString': '>4', 'referenceRange': [{'low': {'unit': 'mg/L'}}] | ABOVE | info
            """)
    void aLimitMayComeAsText(String value, String side, String indicator) {
        JsonNode card = ward.card(course, ward.observation("20578-1", side.equals("BELOW") ? -0.5 : 11, value));

        assertThat(card.get("indicator").asString()).as(text(card)).isEqualTo(indicator);
        ward.assertAs(
                card,
                DOSES,
                LEVELS.replace(
                        "]",
                        ", {'time': %s, 'observable': 'level', 'value': 4, 'censored': '%s'}]"
                                .formatted(side.equals("BELOW") ? -0.5 : 11, side)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"13", "<1,000", "4-8 mg/L", "not detected"})
    void otherTextsAreRefused(String value) {
        assertThat(text(ward.card(course, ward.observation("20578-1", 11, "'valueString': '" + value + "'"))))
                .contains("could not be used");
    }

    @Test
    void theSpecimenSaysWhenALevelWasDrawn() {
        String before = ward.covariates(-1) + "\n" + ward.doses(0, 4);
        String received = ward.level(38.5, 13)
                .replace(
                        "'status'",
                        "'_effectiveDateTime': {'extension': [{'url': 'urn:source', 'valueCoding': {'code': '281271004'}}]}, 'status'");
        String specimen = "{'resourceType': 'Specimen', 'id': 's', 'collection': {'collectedDateTime': '%s'}}"
                .formatted(ward.at(35.5));

        ward.assertUsual(ward.card(
                before,
                received.replace(
                        "'status'", "'specimen': {'reference': '#s'}, 'contained': [" + specimen + "], 'status'")));
        ward.assertUsual(ward.card(
                before, specimen, received.replace("'status'", "'specimen': {'reference': 'Specimen/s'}, 'status'")));
        assertThat(text(ward.card(before, received)))
                .startsWith("warning")
                .contains("when the laboratory received the sample");
        assertThat(text(ward.card(
                        before,
                        ward.level(38.5, 13).replace("'status'", "'specimen': {'reference': 'Specimen/s'}, 'status'"),
                        "{'resourceType': 'Specimen', 'id': 's', 'receivedTime': '%s'}".formatted(ward.at(38.5)))))
                .contains("when the laboratory received the sample");
    }

    @Test
    void anotherDrugMattersOnlyWhereItCouldBeThisOne() {
        String other = ward.dose(3).replace("11124", "161");

        ward.assertUsual(ward.card(course, other));
        assertThat(text(ward.card(course, other.replace("'161'", "'1807513', 'display': 'Vancomycin 1 g injection'"))))
                .contains("could not be used", "bears the drug's name");
        JsonNode local = ward.card(course, other.replace("urn:rxnorm", "urn:local"));
        assertThat(text(local)).contains("89%", "no code that shows it to be another drug");

        UnaryOperator<String> named =
                name -> other.replace("urn:rxnorm", "urn:local").replace("'161'", "'161', 'display': '" + name + "'");
        JsonNode painkiller = ward.card(course, named.apply("Paracetamol 1 g"));
        ward.assertUsual(painkiller);
        assertThat(text(painkiller)).contains("other drugs by their names: Paracetamol 1 g");
        for (String doubtful : List.of(
                named.apply("VANC 1 g"), named.apply("1 g"), other.replace("'161'", "'7', 'display': 'Vancocin'"))) {
            assertThat(text(ward.card(course, doubtful)))
                    .startsWith("warning")
                    .contains("no code that shows it to be another drug");
        }
    }

    @Test
    void aRouteThatTheModelIgnoresDoesNotCount() {
        var routed = new Vancomycin(MODEL.replace("ignoredRoutes", "routes: ['urn:routes|iv'], ignoredRoutes"));
        UnaryOperator<String> route =
                code -> "'route': {'coding': [{'system': 'urn:routes', 'code': '%s'}]}, ".formatted(code) + GRAM;
        String intravenous = course.replace(GRAM, route.apply("iv"));

        routed.assertUsual(routed.card(intravenous, ward.dose(5).replace(GRAM, route.apply("oral"))));
        assertThat(text(routed.card(intravenous, ward.dose(5).replace(GRAM, route.apply("rectal")))))
                .contains("could not be used", "ignoredRoutes");
        assertThat(text(routed.card(course))).contains("89%", "it has no route");
        assertThat(routed.cards(call(ward.dose(5).replace(GRAM, route.apply("oral")))))
                .isEmpty();
    }

    @Test
    void aSearchWithAWarningHasStillSucceeded() {
        String outcome =
                "{'resourceType': 'OperationOutcome', 'issue': [{'severity': 'warning', 'code': 'processing'}]}";

        ward.assertAs(ward.card(ward.doses(0, 4), outcome), DOSES);
        assertThat(text(ward.card(course, outcome.replace("processing", "incomplete"))))
                .contains("data are incomplete");
        assertThat(text(ward.card(course, outcome.replace("processing", "suppressed"))))
                .contains("89%", "may have kept back");
        assertThat(text(ward.card(course, outcome.replace("warning", "error")))).contains("data are incomplete");
    }

    @Test
    void ageAndSexComeFromThePatient() {
        var aged = new Vancomycin(
                MODEL.replace("crcl: 80 * wt / (72 * scr)", "crcl: (140 - age) * wt / (72 * scr) * (1 - 0.15 * female)")
                        .replace(
                                "definitions:",
                                "  age: {unit: a, default: 60, codes: [30525-0]}\n  female: {unit: '1', default: 0, codes: [76689-9]}\ndefinitions:"));
        String doses = ward.covariates(-1) + "\n" + ward.doses(0, 4);
        String woman = "{'resourceType': 'Patient', 'id': 'p', 'gender': 'female', 'birthDate': '1939-03-15'}";
        String sex = ward.observation(
                "76689-9",
                0,
                "'valueCodeableConcept': {'coding': [{'system': 'http://snomed.info/sct', 'code': '248153007'}]}");

        JsonNode card = aged.card(doses, woman);
        assertThat(text(card)).contains("same-dose 6%", "age 86 a, female 1").doesNotContain("default");
        aged.assertAs(card, DOSES, "'covariates': {'age': 86, 'female': 1}");
        aged.assertAs(
                aged.card(
                        doses,
                        woman.replace(
                                "'gender'",
                                "'extension': [{'url': 'http://hl7.org/fhir/us/core/StructureDefinition/us-core-birthsex', 'valueCode': 'M'}], 'gender'")),
                DOSES,
                "'covariates': {'age': 86, 'female': 0}");
        aged.assertAs(aged.card(doses, woman, sex), DOSES, "'covariates': {'age': 86, 'female': 0}");
        assertThat(text(aged.card(doses, woman.replace("'p'", "'q'"))))
                .contains("default stands in", "age = 60", "female = 0");
        assertThat(aged.recorded(aged.card(doses, woman.replace("1939-03-15", "2026-02-22")))
                        .at("/input/patient/covariateChanges")
                        .valueStream()
                        .filter(change -> change.get("covariate").asString().equals("age")
                                && change.get("time").asDouble() == 46))
                .singleElement()
                .satisfies(today -> assertThat(today.get("value").asDouble()).isCloseTo(10 / 365.25, within(1e-12)));
    }

    @ParameterizedTest
    @ValueSource(ints = {88, 4000})
    void aLongIdStillNamesItsResource(int length) {
        String id = "e_x-3.".repeat(length).substring(0, length);
        String level = ward.level(35.5, 31).replace("20578-1-35.5", id);
        ward.store("'timeZero': '%s'".formatted(ward.at(0)));

        ward.assertUsual(ward.card(
                course.replace(DRUG, BY_REFERENCE.replace("/m", "/" + id)), medication(id, "'code': " + CODE)));
        assertThat(ward.send(level)).containsExactly("ADDED");
        assertThat(ward.send(level.replace("final", "corrected").replace("31.0", "13")))
                .containsExactly("REPLACED");
        assertThat(ward.send(level.replace("final", "entered-in-error"))).containsExactly("RETRACTED");
    }

    @Test
    void anAssumptionStaysWithAStoredDose() {
        ward.store("'timeZero': '%s'".formatted(ward.at(0)));
        ward.send(ward.dose(0).replaceAll(PERIOD, "'effectiveDateTime': $1"));

        assertThat(ward.api
                        .post(ward.population + "/predictions", "{'patientId': 'p'}")
                        .expect(201)
                        .get("warnings")
                        .toString())
                .contains("CHECK_THE_RECORD", "taken as a bolus");
    }

    @Test
    void aNulInAUnitStopsNoEstimation() {
        String request = "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 16}}";
        ward.store("'timeZero': '%s'".formatted(ward.at(0)));
        ward.send(course);

        assertThat(ward.send(
                        ward.level(1, 1).replace("ug/mL", "m\\u0000g"),
                        ward.level(2, 1).replace("'value'", "'\\u0000'")))
                .containsOnly("REFUSED");
        JdbcTemplate jdbc = TestService.bean(JdbcTemplate.class);
        assertThat(jdbc.queryForList("select document from fhir_source", String.class))
                .noneMatch(document -> document.contains("\\u0000"));
        // As an earlier version stored it.
        assertThat(
                        jdbc.update(
                                "update fhir_source set document = replace(document, 'such as NUL', '\\u0000') where document like '%such as NUL%'"))
                .isOne();

        assertThat(Estimates.run(ward.api, ward.population, request).findValuesAsString("code"))
                .contains("RECORDS_INCOMPLETE");
        ward.api.delete(ward.population + "/patients/p").expect(204);
    }

    @Test
    void feedbackInEpicsSpellingIsKeptFromABatchWithOtherCards() {
        String uuid = ward.card(course).get("uuid").asString();
        UnaryOperator<String> item = card ->
                "{'card': '%s', 'outcome': 'overridden', 'outcomeTimestamp': '2026-03-04T00:00:00Z', 'overrideReasons': {'reason': {'system': 'urn:why', 'code': 'r1'}, 'userComment': 'from the line'}}"
                        .formatted(card);

        assertThat(ward.post(
                                "/feedback",
                                "{'feedback': [%s, %s, %s]}"
                                        .formatted(
                                                item.apply(UUID.randomUUID().toString()),
                                                item.apply("card-7"),
                                                item.apply(uuid)))
                        .status())
                .isEqualTo(200);

        assertThat(ward.api.get("/predictions/" + uuid + "/feedback").expect(200))
                .singleElement()
                .asString()
                .contains("urn:why|r1", "from the line");
    }

    @Test
    void whatMayBeChartedTwiceIsNamed() {
        assertThat(text(ward.card(course, ward.dose(24.1))))
                .startsWith("warning")
                .contains("The dose at 2026-03-03 02:06 UTC overlaps the one before it");
        assertThat(text(ward.card(course, ward.level(35.501, 13.1))))
                .startsWith("warning")
                .contains("two values of level for 2026-03-03 13:30 UTC");
        assertThat(text(ward.card(ward.covariates(-1), ward.running(0, 80), ward.running(30, 60))))
                .contains("The dose at 2026-03-03 08:00 UTC overlaps");
        assertThat(text(ward.card(course, ward.dose(25.9)))).doesNotContain("overlaps");
    }

    @Test
    void aLevelDuringAnInfusionIsNamed() {
        assertThat(text(ward.card(course, ward.level(24.2, 14))))
                .contains("2026-03-03 02:12 UTC is charted as drawn during");
        assertThat(text(ward.card(course, ward.level(26, 28)))).doesNotContain("drawn during");
    }

    @Test
    void aHeldDoseAndAStoppedPumpAddNothing() {
        JsonNode card = ward.card(
                course,
                ward.dose(38).replace("completed", "stopped").replace("1000.0", "0"),
                ward.dose(42).replace("completed", "on-hold").replaceFirst(", 'dosage'.*", "}"));

        ward.assertAs(card, DOSES, LEVELS);
        assertThat(text(card)).contains("it is stopped without an amount", "it is on-hold without an amount");
        assertThat(text(ward.card(course, ward.dose(42).replace("completed", "on-hold"))))
                .contains("could not be used");
    }

    @Test
    void aPeriodOfDaysMayStandForSeveralDoses() {
        assertThat(text(ward.card(ward.covariates(-1), ward.dose(0).replace(ward.at(2), ward.at(38)))))
                .contains("taken as the total over that period");
    }

    @Test
    void aCovariateBelowItsLimitIsTakenAtThatLimit() {
        JsonNode card = ward.card(course.replace("'value': 1.0,", "'value': 0.8, 'comparator': '<',"));

        assertThat(text(card)).contains("that limit was taken as the value of scr");
        ward.assertAs(card, DOSES, LEVELS, "'covariates': {'scr': 0.8}");
    }

    @Test
    void aReportsSpecimenDatesTheLevelsInIt() {
        String specimen = "{'resourceType': 'Specimen', 'id': 's', 'collection': {'collectedDateTime': '%s'}}"
                .formatted(ward.at(35.5));
        String level = ward.level(38.5, 13).replace("'status'", "'specimen': {'reference': '#s'}, 'status'");
        ward.store("'timeZero': '%s'".formatted(ward.at(0)));

        ward.send("{'resourceType': 'DiagnosticReport', 'id': 'r', 'status': 'final', 'contained': [%s, %s]}"
                .formatted(specimen, level));

        assertThat(ward.api
                        .get(ward.population + "/patients/p")
                        .expect(200)
                        .at("/measurements/0/time")
                        .asDouble())
                .isEqualTo(35.5);
    }
}
