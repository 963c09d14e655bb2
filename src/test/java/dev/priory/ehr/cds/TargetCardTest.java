package dev.priory.ehr.cds;

import static dev.priory.ehr.cds.Vancomycin.DOSES;
import static dev.priory.ehr.cds.Vancomycin.LEVELS;
import static dev.priory.ehr.cds.Vancomycin.call;
import static dev.priory.ehr.cds.Vancomycin.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The card of a model with a target and no treatments. */
class TargetCardTest {
    private static final String TWICE_DAILY = "'period': 12, 'periodUnit': 'h', 'duration': 2, 'durationUnit': 'h'";

    private final Vancomycin ward =
            new Vancomycin(Vancomycin.MODEL.substring(0, Vancomycin.MODEL.indexOf("treatments:")) + """
            targets:
              auc: {limits: {auc24: {min: 400, max: 600}}, amounts: [500, 750, 1000, 1250, 1500], intervals: [12, 24], rate: 500}
            """);

    private JsonNode signing(double amount, String repeat) {
        return signing(ward.course(0), ward.order("draft", amount, repeat));
    }

    private JsonNode signing(String records, String... drafts) {
        return ward.cards(call(records)
                        .replace("patient-view", "order-sign")
                        .replace("'patientId': 'p'", "'patientId': 'p', 'draftOrders': " + Fhir.bundle(drafts)))
                .get(0);
    }

    @Test
    void aCardHasTheExposuresOfASearchForTheSamePatient() {
        JsonNode card = ward.card(ward.course(0));
        JsonNode byHand = ward.api
                .post(
                        ward.population + "/regimen-searches",
                        "{'target': 'auc', 'patient': {%s, %s}}".formatted(DOSES, LEVELS))
                .expect(200);
        double auc = byHand.at("/current/exposures/auc24/p50").asDouble();

        assertThat(ward.recorded(card).at("/current/exposures/auc24/p50").asDouble())
                .isCloseTo(auc, withinPercentage(0.01));
        assertThat(text(card))
                .startsWith("info: Chance of success: recommended, as before (1000 mg every 12 h)")
                .contains("AUC over 24 h 400 to 600", "| " + Math.round(auc) + " (", "starts at 2026-03-04 02:00 UTC");
        assertThat(ward.api
                        .get("/predictions/" + card.get("uuid").asString() + "/risk-assessment")
                        .text())
                .contains("Reaching the target auc with 1000 every 12");
    }

    @Test
    void aDraftOfTwiceTheDoseGetsASuggestion() {
        JsonNode card = signing(2000, TWICE_DAILY);

        assertThat(text(card)).startsWith("warning: Chance of success: this order (2000 mg every 12 h)");
        assertThat(ward.recorded(card).at("/alternatives/0/exposures/auc24/p50").asDouble())
                .isGreaterThan(800);
        assertThat(card.at("/suggestions/0/actions/0/resource/dosageInstruction/0/doseAndRate/0/doseQuantity/value")
                        .asDouble())
                .isEqualTo(1000);
        assertThat(signing(1000, TWICE_DAILY).has("suggestions")).isFalse();
    }

    @Test
    void aDraftThatIsNoEvenSeriesIsNotJudged() {
        assertThat(text(signing(2000, "'timeOfDay': ['08:00:00', '12:00:00']")))
                .contains("The draft order was not judged")
                .doesNotContain("this order");
    }

    @Test
    void aDoseWithoutALengthIsNamedButADraftTakesTheUsualOne() {
        assertThat(text(ward.card(ward.course(0)
                        .replaceAll("'effectivePeriod': \\{'start': ('[^']*')[^}]*}", "'effectiveDateTime': $1"))))
                .startsWith("warning")
                .contains("taken as a bolus");
        JsonNode draft = signing(1000, "'period': 12, 'periodUnit': 'h'");

        assertThat(text(draft)).startsWith("info");
        assertThat(ward.recorded(draft).at("/alternatives/0/regimen/duration").asDouble())
                .isEqualTo(2);
    }

    @Test
    void theIntervalIsThatOfTheLatestRegimenOnTheWardsRounds() {
        String late = String.join("\n", ward.dose(0), ward.dose(12.8), ward.dose(23.6), ward.dose(36.5));
        String changed = ward.doses(-24, 3) + "\n" + (ward.dose(12) + "\n" + ward.dose(36)).replace("1000.0", "1500");

        assertThat(text(ward.card(ward.covariates(-1), late))).contains("as before (1000 mg every 12 h)");
        assertThat(text(ward.card(ward.covariates(-25), changed))).contains("as before (1500 mg every 24 h)");
    }

    @Test
    void anActiveOrderIsJudgedWhereItDiffersFromTheDosesSoFar() {
        String order =
                ward.order("active", 1500, "'boundsPeriod': {'start': '%s'}, %s".formatted(ward.at(48), TWICE_DAILY));
        JsonNode card = ward.card(ward.course(0), order);
        JsonNode recorded = ward.recorded(card);

        assertThat(text(card))
                .startsWith("warning: Chance of success: as ordered (1500 mg every 12 h)")
                .contains("recommended, as before (1000 mg every 12 h)");
        assertThat(recorded.at("/alternatives/0/exposures/auc24/p50").asDouble())
                .isCloseTo(1.5 * recorded.at("/current/exposures/auc24/p50").asDouble(), withinPercentage(0.01));
        assertThat(text(ward.card(ward.course(0), order.replace("1500.0", "1000"))))
                .startsWith("info")
                .doesNotContain("as ordered");
        assertThat(text(ward.card(
                        ward.course(0),
                        order.replace(ward.at(48), ward.at(-100)).replace("'period'", "'count': 4, 'period'"))))
                .doesNotContain("as ordered");
    }

    @Test
    void aRegimenThatShouldChangeMakesTheCardAWarning() {
        assertThat(text(ward.card(ward.covariates(-1), ward.doses(0, 4), ward.level(35.5, 8))))
                .startsWith("warning: Chance of success: recommended (")
                .doesNotContain("Warnings");
    }

    @Test
    void anotherIntervalIsOfferedWhereNoAmountWillDo() {
        JsonNode card = signing(1000, TWICE_DAILY.replace("12", "4"));

        assertThat(card.at("/suggestions/0/label").asString()).as(text(card)).isEqualTo("Change to 1000 mg every 12 h");
        assertThat(card.at("/suggestions/0/actions/0/resource/dosageInstruction/0/timing/repeat"))
                .isEqualTo(Api.json("{'frequency': 1, " + TWICE_DAILY + "}"));
        String failing = ward.covariates(-1).replace("'value': 1.0", "'value': 2.9") + "\n" + ward.dose(40);
        JsonNode longer = signing(failing, ward.order("draft", 1000, TWICE_DAILY.replace("12", "6")));
        assertThat(longer.at("/suggestions/0/label").asString())
                .as(text(longer))
                .endsWith("every 24 h");
        assertThat(signing(1000, "'count': 20, " + TWICE_DAILY.replace("12", "4"))
                        .has("suggestions"))
                .isFalse();
    }

    @Test
    void aLoadingDoseInADraftOfItsOwnLeavesTheOtherToBeJudged() {
        String loading = ward.order("draft", 1750, "'count': 1").replace("'r'", "'load'");
        JsonNode card = signing(ward.course(0), loading, ward.order("draft", 2000, TWICE_DAILY));

        assertThat(text(card)).contains("this order (2000 mg every 12 h)", "Only the repeated dose");
        assertThat(card.at("/suggestions/0/actions/0/resource/id").asString()).isEqualTo("r");
        assertThat(text(signing(
                        ward.course(0),
                        ward.order("draft", 500, TWICE_DAILY).replace("'r'", "'s'"),
                        ward.order("draft", 2000, TWICE_DAILY))))
                .contains("several draft orders")
                .doesNotContain("this order");
    }

    @Test
    void anOverdueDoseIsToldByTheClock() {
        assertThat(text(ward.card(ward.course(-20)))).contains("No dose is charted since 2026-03-02 18:00 UTC");
    }

    @Test
    void aContinuousInfusionIsJudgedWhileItRunsAndAsADraft() {
        String records = String.join("\n", ward.covariates(-1), ward.running(0, 80), ward.level(40, 19));
        String draft = ward.order("draft", 160, "'boundsPeriod': {'start': '%s'}".formatted(ward.at(46)))
                .replace("doseQuantity", "rateQuantity")
                .replace("'mg'", "'mg/h'");

        JsonNode running = ward.card(records);
        JsonNode doubled = signing(records, draft);

        assertThat(text(running))
                .contains("as before (1920 mg every 24 h, continuously)", "starts at 2026-03-04 00:00 UTC");
        // At a steady level, the area is that level times the time.
        JsonNode exposures = ward.recorded(running).at("/alternatives/0/exposures");
        assertThat(exposures.at("/auc24/p50").asDouble())
                .isCloseTo(24 * exposures.at("/trough/p50").asDouble(), withinPercentage(0.1));
        assertThat(ward.recorded(doubled)
                        .at("/alternatives/0/exposures/auc24/p50")
                        .asDouble())
                .isCloseTo(2 * exposures.at("/auc24/p50").asDouble(), withinPercentage(0.1));
        assertThat(text(doubled))
                .startsWith("warning: Chance of success: this order (3840 mg every 24 h, continuously)");
    }
}
