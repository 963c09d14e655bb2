package dev.priory.ehr.cds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.ehr.Wording;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Inpatient;
import dev.priory.testing.TestService;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A bundled vancomycin model needs nothing but the hook's call. */
class BundledCardTest {
    private static final String THOMSON = "vancomycin-thomson-2009";

    private final Api api = TestService.api();
    private final Inpatient patient = new Inpatient(TestService.PRESENT, 82, 1.3, 21);

    @ParameterizedTest
    @ValueSource(strings = {THOMSON, "vancomycin-goti-2018"})
    void aPatientWhoWasNeverStoredGetsTheNumbersOfOneEnteredByHand(String model) {
        String population = Fixtures.population(model);
        JsonNode card = Inpatient.cards(api, population, patient.viewed()).get(0);
        JsonNode byHand = api.post(
                        population + "/regimen-searches",
                        "{'target': 'auc', 'patient': %s}".formatted(patient.byHand()))
                .expect(200);
        JsonNode recorded = recorded(card);

        assertSame(recorded.get("current"), byHand.get("current"));
        assertSame(recorded.at("/alternatives/0"), byHand.get("recommended"));
        assertThat(card.get("summary").asString())
                .contains("recommended (%.0f mg every %.0f h) %s"
                        .formatted(
                                byHand.at("/recommended/regimen/amount").asDouble(),
                                byHand.at("/recommended/regimen/interval").asDouble(),
                                Wording.percent(
                                        byHand.at("/recommended/successRate").asDouble())));
        assertThat(api.get(population + "/patients").expect(200).get("total").asInt())
                .isZero();
    }

    @Test
    void germanCodesGiveTheSameCard() {
        String population = Fixtures.population(THOMSON);
        String german = patient.viewed()
                .replace(
                        "http://www.nlm.nih.gov/research/umls/rxnorm', 'code': '1807513",
                        "http://fhir.de/CodeSystem/bfarm/atc', 'code': 'J01XA01")
                .replace(
                        "http://www.nlm.nih.gov/research/umls/rxnorm', 'code': '161",
                        "http://fhir.de/CodeSystem/bfarm/atc', 'code': 'N02BE01")
                .replace(
                        "http://snomed.info/sct', 'code': '47625008",
                        "http://standardterms.edqm.eu', 'code': '20045000")
                .replace("4092-3", "39797-6");

        assertThat(Vancomycin.text(Inpatient.cards(api, population, german).get(0)))
                .isEqualTo(Vancomycin.text(
                        Inpatient.cards(api, population, patient.viewed()).get(0)));
    }

    @Test
    void aSearchRecommendsNothingWhileTheRecordIsInDoubt() {
        String population = Fixtures.population(THOMSON);
        String search = "{'target': 'auc', 'patientId': 'p'}";
        api.put(population + "/patients/p", patient.byHand()).expect(201);
        assertThat(api.post(population + "/regimen-searches", search)
                        .expect(200)
                        .has("recommended"))
                .isTrue();

        api.post(population + "/fhir", """
      {'resourceType': 'MedicationAdministration', 'id': 'm', 'status': 'completed', 'subject': {'reference': 'Patient/p'},
       'medicationCodeableConcept': {'coding': [{'system': 'http://www.nlm.nih.gov/research/umls/rxnorm', 'code': '11124'}]},
       'effectiveDateTime': '2026-03-03T22:00:00Z', 'dosage': {'dose': {'value': 2, 'code': '{tbl}'}}}""").expect(200);
        JsonNode doubted = api.post(population + "/regimen-searches", search).expect(200);

        assertThat(doubted.get("warnings").findValuesAsString("code")).containsOnlyOnce("RECORD_REFUSED");
        assertThat(doubted.has("recommended")).isFalse();
    }

    @Test
    void aMissingAgeIsNamed() {
        String call = patient.viewed().replaceFirst(", 'birthDate': '[^']*'", "");

        assertThat(Vancomycin.text(
                        Inpatient.cards(api, Fixtures.population(THOMSON), call).get(0)))
                .contains("No prediction", "needs a value of age");
    }

    private JsonNode recorded(JsonNode card) {
        assertThat(card.has("uuid")).as(card.toString()).isTrue();
        return api.get("/predictions/" + card.get("uuid").asString()).expect(200);
    }

    /** The two records list the same doses differently, which changes the rounding. */
    private static void assertSame(JsonNode regimen, JsonNode byHand) {
        assertThat(regimen.get("regimen")).isEqualTo(byHand.get("regimen"));
        assertThat(regimen.get("firstDose")).isEqualTo(byHand.get("firstDose"));
        assertThat(regimen.get("successRate").asDouble())
                .isCloseTo(byHand.get("successRate").asDouble(), within(1e-6));
        for (String measure : List.of("auc24", "trough", "peak")) {
            for (String quantile : List.of("p05", "p50", "p95")) {
                String number = "/exposures/" + measure + "/" + quantile;
                assertThat(regimen.at(number).asDouble())
                        .as(number)
                        .isCloseTo(byHand.at(number).asDouble(), withinPercentage(1e-4));
            }
        }
    }

    @Test
    void aDoseByMouthInEpicsCodeDoesNotCount() {
        String population = Fixtures.population(THOMSON);
        String oral = patient.viewed()
                .replaceAll("Medication/161(?<before>.*?)47625008", "Medication/1807513${before}260548002");

        assertThat(oral).contains("260548002");
        assertThat(Vancomycin.text(Inpatient.cards(api, population, oral).get(0)))
                .isEqualTo(Vancomycin.text(
                        Inpatient.cards(api, population, patient.viewed()).get(0)));
    }

    @Test
    void aNewbornsPostmenstrualAgeFollowsFromTheirBirth() {
        String population = Fixtures.population("vancomycin-dao-2020");
        String call = new Inpatient(TestService.PRESENT, 2, 0.6, 12)
                .viewed()
                .replaceFirst("'birthDate': '[^']*'", "'birthDate': '2026-02-11'")
                .replace("'value': 1000.0", "'value': 25");
        String gestation =
                "{'resource': {'resourceType': 'Observation', 'id': 'g', 'status': 'final', 'code': {'coding': [{'system': 'http://loinc.org', 'code': '76516-4'}]}, 'subject': {'reference': 'Patient/p'}, 'valueQuantity': {'value': 31, 'unit': 'weeks'}}}, ";

        assertThat(Vancomycin.text(Inpatient.cards(api, population, call).get(0)))
                .contains("needs a value of pma");
        assertThat(Vancomycin.text(Inpatient.cards(api, population, call.replaceFirst("'entry': \\[", "$0" + gestation))
                        .get(0)))
                .contains("as before (25 mg every 12 h)", "pma 34 wk (2026-03-04)");
    }
}
