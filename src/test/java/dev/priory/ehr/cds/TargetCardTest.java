package dev.priory.ehr.cds;

import static dev.priory.ehr.cds.Vancomycin.DOSES;
import static dev.priory.ehr.cds.Vancomycin.LEVELS;
import static dev.priory.ehr.cds.Vancomycin.call;
import static dev.priory.ehr.cds.Vancomycin.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Fhir;
import dev.priory.testing.Fixtures;
import java.net.http.HttpRequest;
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
        return ward.cards(call(ward.course(0))
                        .replace("patient-view", "order-sign")
                        .replace(
                                "'patientId': 'p'",
                                "'patientId': 'p', 'draftOrders': " + Fhir.bundle(ward.order("draft", amount, repeat))))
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
    void aBundledModelAnswersFromTheRecordsAlone() {
        String service = Fixtures.population("vancomycin-thomson-2009").replace("/populations", "/cds-services");
        String records = call(
                        ward.course(0),
                        "{'resourceType': 'Patient', 'id': 'p', 'gender': 'female', 'birthDate': '1965-01-01'}")
                .replace("urn:rxnorm", "http://www.nlm.nih.gov/research/umls/rxnorm")
                .replace(
                        "'dosage': {",
                        "'dosage': {'route': {'coding': [{'system': 'http://snomed.info/sct', 'code': '47625008'}]}, ");
        JsonNode card = ward.api
                .send(ward.api
                        .anonymous(service)
                        .header("Authorization", "Bearer " + ward.api.key())
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(records.replace('\'', '"'))))
                .expect(200)
                .at("/cards/0");
        JsonNode byHand = ward.api
                .post(
                        service.replace("/cds-services", "/populations") + "/regimen-searches",
                        "{'target': 'auc', 'patient': {'covariates': {'age': 61, 'wt': 70, 'scr': 1, 'female': 1}, %s, %s}}"
                                .formatted(DOSES, LEVELS))
                .expect(200);

        assertThat(ward.recorded(card).at("/current/exposures/auc24/p50").asDouble())
                .isCloseTo(byHand.at("/current/exposures/auc24/p50").asDouble(), withinPercentage(0.5));
        assertThat(text(card)).contains("recommended");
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
}
