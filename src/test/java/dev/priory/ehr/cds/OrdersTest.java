package dev.priory.ehr.cds;

import static dev.priory.ehr.cds.Vancomycin.CODE;
import static dev.priory.ehr.cds.Vancomycin.DOSES;
import static dev.priory.ehr.cds.Vancomycin.DRUG;
import static dev.priory.ehr.cds.Vancomycin.LEVELS;
import static dev.priory.ehr.cds.Vancomycin.MODEL;
import static dev.priory.ehr.cds.Vancomycin.call;
import static dev.priory.ehr.cds.Vancomycin.quantity;
import static dev.priory.ehr.cds.Vancomycin.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** An outpatient's active order, and a draft that is being signed. */
class OrdersTest {
    private static final String TWICE_DAILY =
            "'frequency': 2, 'period': 1, 'periodUnit': 'd', 'duration': 2, 'durationUnit': 'h'";

    private final Vancomycin ward = new Vancomycin();
    private final String results = ward.covariates(-1) + "\n" + ward.level(35.5, 13);

    private String active(double start, String repeat) {
        return ward.order("active", 1000, "'boundsPeriod': {'start': '%s'}, %s".formatted(ward.at(start), repeat));
    }

    private static String signing(String hook, String call, String... drafts) {
        return call.replace("patient-view", hook)
                .replace("'patientId': 'p'", "'patientId': 'p', 'draftOrders': " + Fhir.bundle(drafts));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                TWICE_DAILY,
                "'period': 12, 'periodUnit': 'h', 'duration': 120, 'durationUnit': 'min'",
                "'timeOfDay': ['14:00:00', '02:00:00'], 'duration': 2, 'durationUnit': 'h'"
            })
    void anOutpatientIsAssumedToTakeWhatWasOrdered(String repeat) {
        JsonNode card = ward.card(results, active(0, repeat));

        assertThat(text(card))
                .startsWith("warning")
                .contains("its 4 from 2026-03-02 02:00 UTC to 2026-03-03 14:00 UTC were assumed to be taken");
        ward.assertAs(card, DOSES, LEVELS);
    }

    @Test
    void anOrderAddsNothingWhereDosesAreCharted() {
        ward.assertUsual(ward.card(ward.course(0), active(0, TWICE_DAILY)));
        JsonNode unread = ward.card(ward.course(0), active(0, "'when': ['AC']"));
        ward.assertUsual(unread);
        assertThat(text(unread)).contains("An active order was not judged", "meals");
        assertThat(ward.cards(call(active(0, TWICE_DAILY)
                        .replace("'intent'", "'category': [{'coding': [{'code': 'inpatient'}]}], 'intent'"))))
                .isEmpty();
        assertThat(ward.cards(call(active(0, TWICE_DAILY), ward.dose(0).replace("completed", "not-done"))))
                .isEmpty();
    }

    @Test
    void anOrderGoesOnFromADischarge() {
        ward.assertAs(ward.card(results, ward.doses(0, 2), active(24, TWICE_DAILY)), DOSES, LEVELS);
    }

    @Test
    void ordersThatLeaveTheDosesOpenGiveNoNumber() {
        String order = active(0, TWICE_DAILY);

        assertThat(text(ward.card(results, order.replace("'text'", "'asNeededBoolean': true, 'text'"))))
                .contains("No prediction", "as needed");
        assertThat(text(ward.card(results, order, order.replace("'r'", "'s'"))))
                .contains("No prediction", "another active order");
        assertThat(text(ward.card(results, active(40, TWICE_DAILY))))
                .contains("No prediction", "no dose of the model's drug before it");
        assertThat(text(ward.card(results, order.replace("Patient/p", "Patient/q"))))
                .contains("another patient");
    }

    @ParameterizedTest
    @ValueSource(strings = {"order-select", "order-sign"})
    void aPoorDraftGetsABetterOneToAccept(String hook) {
        String draft = ward.order("draft", 1750, TWICE_DAILY);

        JsonNode card = ward.cards(signing(hook, call(ward.course(0)), draft)).get(0);

        assertThat(card.get("summary").asString())
                .startsWith(
                        "Chance of success: this order (1750 mg every 12 h) under 1%, another dose (1000 mg every 12 h) 89%");
        assertThat(card.get("selectionBehavior").asString()).isEqualTo("at-most-one");
        assertThat(card.at("/suggestions/0/label").asString()).isEqualTo("Change to 1000 mg every 12 h");
        assertThat(card.at("/suggestions/0/actions/0/type").asString()).isEqualTo("update");
        assertThat(card.at("/suggestions/0/actions/0/resource"))
                .isEqualTo(Api.json(draft.replace("1750.0", "1000").replace("'text': 'as written', ", "")));
    }

    @ParameterizedTest
    @CsvSource({"45.9, 2026-03-04 00:00", "54, 2026-03-04 08:00", "3, 2026-03-04 05:00"})
    void aDraftStartsAtItsOwnTime(double start, String next) {
        String draft = active(start, TWICE_DAILY).replace("active", "draft");

        assertThat(text(ward.cards(signing("order-sign", call(ward.course(0)), draft))
                        .get(0)))
                .contains("next dose, at " + next);
    }

    @Test
    void aLoadingDoseComesBeforeTheDosesThatFollowIt() {
        String loading =
                "{'sequence': 1, 'timing': {'repeat': {'count': 1, 'boundsPeriod': {'start': '%s'}}}, 'doseAndRate': [{'doseQuantity': %s}]}"
                        .formatted(ward.at(46), quantity(2, "g"));
        String draft = active(58, TWICE_DAILY)
                .replace("active", "draft")
                .replace("[{'text'", "[" + loading + ", {'sequence': 2, 'text'");

        JsonNode doses = ward.recorded(ward.cards(signing("order-sign", call(ward.covariates(40)), draft))
                        .get(0))
                .at("/input/treatments/this order/doses");

        assertThat(doses.findValuesAsString("time")).startsWith("48.0", "60.0", "72.0");
        assertThat(doses.findValuesAsString("amount")).startsWith("2000.0", "1000.0", "1000.0");
    }

    @Test
    void aGoodDraftIsLeftAlone() {
        JsonNode card = ward.cards(signing("order-sign", call(ward.course(0)), ward.order("draft", 1000, TWICE_DAILY)))
                .get(0);

        assertThat(text(card)).startsWith("info: Chance of success: this order (1000 mg every 12 h) 89%");
        assertThat(card.has("suggestions")).isFalse();
    }

    @Test
    void noDoseIsOfferedOnADoubtfulRecordOnADefaultOrAgainstTheLevels() {
        String draft = ward.order("draft", 1750, TWICE_DAILY);

        for (String call : List.of(
                call(ward.course(0), ward.dose(0.1)),
                call(ward.doses(0, 4), ward.level(35.5, 13)),
                call(ward.course(0), ward.level(35, 2)))) {
            JsonNode card = ward.cards(signing("order-sign", call, draft)).get(0);
            assertThat(text(card)).startsWith("warning").contains("another dose");
            assertThat(card.has("suggestions")).isFalse();
        }
    }

    @Test
    void aDraftMayNameAPrefetchedMedication() {
        String call = call(ward.course(0), "{'resourceType': 'Medication', 'id': 'm', 'code': " + CODE + "}")
                .replace(
                        "{'resource': {'resourceType': 'Medication',",
                        "{'fullUrl': 'https://ehr.example.org/Medication/m', 'resource': {'resourceType': 'Medication',");
        String draft = ward.order("draft", 1000, TWICE_DAILY)
                .replace(DRUG, "'medicationReference': {'reference': 'Medication/m'}");

        assertThat(text(ward.cards(signing("order-sign", call, draft)).get(0)))
                .contains("this order (1000 mg every 12 h) 89%");
    }

    @Test
    void aFirstOrderIsJudgedBeforeAnyDose() {
        JsonNode card = ward.cards(signing(
                        "order-sign",
                        call(ward.course(-24 * 400), ward.covariates(40)),
                        ward.order("draft", 1000, TWICE_DAILY)))
                .get(0);

        assertThat(text(card)).contains("Doses used: 0", "next dose, at 2026-03-04 00:00 UTC");
        assertThat(ward.recorded(card).get("treatments").findValues("successRate"))
                .hasSizeGreaterThan(1)
                .first()
                .isEqualTo(ward.byHand().at("/treatments/same-dose/successRate"));
    }

    @Test
    void moreDrugIsNotOfferedUnderAnAimWithoutAnUpperLimit() {
        var open = new Vancomycin(MODEL.replace(" and auc(level, 96, 120) <= 600", ""));
        String draft = ward.order("draft", 600, TWICE_DAILY);

        assertThat(ward.cards(signing("order-sign", call(ward.course(0)), draft))
                        .at("/0/suggestions"))
                .hasSize(1);
        JsonNode card =
                open.cards(signing("order-sign", call(ward.course(0)), draft)).get(0);
        assertThat(text(card)).contains("this order (600 mg every 12 h)");
        assertThat(card.has("suggestions")).isFalse();
    }

    @Test
    void otherOrdersGetNoCardAndAnUnfinishedOneAWarning() {
        String call = call(ward.course(0));
        String draft = ward.order("draft", 1000, TWICE_DAILY);

        assertThat(ward.cards(signing(
                        "order-sign", call, draft.replace("11124", "161"), "{'resourceType': 'NutritionOrder'}")))
                .isEmpty();
        assertThat(ward.cards(signing("order-select", call, draft)
                        .replace("'userId'", "'selections': ['MedicationRequest/other'], 'userId'")))
                .isEmpty();
        assertThat(text(ward.cards(signing("order-select", call, draft.replaceFirst(", 'dosageInstruction.*", "}")))
                        .get(0)))
                .contains("same-dose 89%", "was not judged");
        assertThat(text(ward.cards(call.replace("patient-view", "order-sign")).get(0)))
                .contains("same-dose 89%", "no draftOrders");
    }

    @Test
    void aDoseInMilligramsOutranksTheVolumeBesideIt() {
        String draft = ward.order("draft", 2000, TWICE_DAILY)
                .replace(
                        "'doseAndRate': [",
                        "'extension': [{'url': 'urn:instruction', 'valueString': '2 g IV'}], 'doseAndRate': [{'doseQuantity': %s}, "
                                .formatted(quantity(500, "mL")));

        JsonNode card =
                ward.cards(signing("order-sign", call(ward.course(0)), draft)).get(0);

        assertThat(text(card)).contains("this order (2000 mg every 12 h)");
        assertThat(card.at("/suggestions/0/actions/0/resource").toString())
                .contains("\"value\":250")
                .doesNotContain("extension");
    }

    @Test
    void aDraftThatStatesItsDoseSeveralTimesHasEachChanged() {
        String draft = ward.order("draft", 2000, TWICE_DAILY)
                .replace(
                        "'doseAndRate': [",
                        "'doseAndRate': [{'doseQuantity': %s}, {'doseQuantity': %s}, "
                                .formatted(quantity(2, "g"), quantity(500, "mL")));

        assertThat(ward.cards(signing("order-sign", call(ward.course(0)), draft))
                        .at("/0/suggestions/0/actions/0/resource")
                        .findValuesAsString("value"))
                .containsExactly("1", "250", "1000");
    }

    @Test
    void aLoadingDoseMayBeADraftOfItsOwn() {
        String loading = ward.order("draft", 2000, "'count': 1, 'boundsPeriod': {'start': '%s'}".formatted(ward.at(46)))
                .replace("'r'", "'load'");
        String call = call(ward.covariates(40));
        JsonNode doses = ward.recorded(ward.cards(signing("order-sign", call, loading, active(58, TWICE_DAILY)))
                        .get(0))
                .at("/input/treatments/this order/doses");

        assertThat(doses.findValuesAsString("time")).startsWith("48.0", "60.0", "72.0");
        assertThat(doses.findValuesAsString("amount")).startsWith("2000.0", "1000.0", "1000.0");
        assertThat(text(ward.cards(signing("order-sign", call, loading, ward.order("draft", 1000, TWICE_DAILY)))
                        .get(0)))
                .contains("needs a start of its own")
                .doesNotContain("this order");
    }

    @Test
    void anOrderThatWasChangedSinceTheLastDoseIsJudged() {
        assertThat(text(ward.card(ward.course(0), active(48, TWICE_DAILY).replace("1000.0", "1750"))))
                .contains("as ordered (1750 mg every 12 h) under 1%, same-dose 89%");
    }

    @Test
    void anOrderThatStartsOnADateIsTakenFromItsMorning() {
        JsonNode card = ward.card(results, active(0, TWICE_DAILY).replace(ward.at(0), "2026-03-02"));

        assertThat(text(card)).contains("first dose was put at 08:00", "its 4 from 2026-03-02 08:00 UTC");
        assertThat(ward.recorded(card).at("/parameters/cl/mean").asDouble())
                .isCloseTo(
                        ward.byHand(DOSES, LEVELS.replace("35.5", "29.5"))
                                .at("/parameters/cl/mean")
                                .asDouble(),
                        within(1e-4));
    }
}
