package dev.priory.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Boluses;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class AdviceTest {
    private static final String PATIENT = """
            {'doses': [{'time': 0, 'input': 'iv', 'amount': 500}], 'measurements': [{'time': 1, 'observable': 'level', 'value': 11}]}""";
    private static final String SEARCH = """
            'patientId': 'p', 'start': 24, 'amountRange': {'from': 100, 'to': 900, 'step': 100}, 'intervals': [24, 12],
            'courseLength': 36, 'success': 'trough(level, lastDose, courseEnd) >= 2', 'safety': 'peak(level, firstDose, courseEnd) < 30'""";
    private static final String READINGS =
            "'patientId': 'p', 'candidates': [{'timeRange': {'from': 1.1, 'to': 1.3, 'step': 0.1}}, {'times': [20]}]";

    private final Api api = TestService.api();
    private final String population = Fixtures.population(Fixtures.model("id: advised\n" + Boluses.YAML));
    private final String prior = api.post(
                    population + "/priors",
                    "{'parameters': ['ke', 'v'], 'nodes': [[0.05, 40], [0.1, 40], [0.15, 40]], 'weights': [1, 1, 1]}")
            .expect(201)
            .get("id")
            .asString();

    AdviceTest() {
        api.put(population + "/patients/p", PATIENT).expect(201);
        api.put(population + "/active-prior", "{'priorId': '" + prior + "'}").expect(200);
    }

    private Api.Reply search(String fields) {
        return api.post(population + "/regimen-searches", "{" + fields + "}");
    }

    private Api.Reply advise(String fields) {
        return api.post(population + "/measurement-advice", "{" + fields + "}");
    }

    @Test
    void aRegimensTreatmentGivesItsRateInAPrediction() {
        JsonNode answer = search(SEARCH).expect(200);

        // The fastest elimination needs 2 x 40 / (e^-1.8 + e^-3.6 + e^-5.4) = 406, less a trace of the first dose.
        assertThat(answer.at("/smallest/treatment")).isEqualTo(Api.json("""
                {'doses': [{'time': 24.0, 'input': 'iv', 'amount': 500.0, 'count': 3, 'interval': 12.0}],
                 'success': '(trough(level, 48, 60) >= 2) and (peak(level, 24, 60) < 30)'}"""));
        assertThat(answer.get("reached").asBoolean()).isTrue();
        assertThat(answer.get("priorId").asString()).isEqualTo(prior);
        assertThat(answer.get("regimens")).hasSize(18);
        JsonNode middling = answer.at("/regimens/5");
        JsonNode prediction = api.post(
                        population + "/predictions",
                        "{'patientId': 'p', 'treatments': {'it': " + middling.get("treatment") + "}}")
                .expect(201);
        assertThat(middling.get("successRate").asDouble())
                .isStrictlyBetween(0.1, 0.9)
                .isCloseTo(prediction.at("/treatments/it/successRate").asDouble(), within(1e-9));
        assertThat(answer.get("warnings")).isEqualTo(prediction.get("warnings")).isNotEmpty();
        assertThat(search(SEARCH.replace("'patientId': 'p'", "'patient': " + PATIENT))
                        .expect(200)
                        .get("regimens"))
                .isEqualTo(answer.get("regimens"));
    }

    @Test
    void aSingleDoseNeedsNoInterval() {
        JsonNode answer = search(
                        "'patientId': 'p', 'start': 24, 'amounts': [1, 2], 'count': 1, 'success': 'at(level, 30) > 9'")
                .expect(200);

        assertThat(answer.get("reached").asBoolean()).isFalse();
        assertThat(answer.has("smallest")).isFalse();
        assertThat(answer.get("regimens")).hasSize(2).noneMatch(r -> r.has("interval") || r.has("unsafeRate"));
    }

    @Test
    void readingsAreRankedForTheModelsTreatmentOrARequests() {
        JsonNode answer = advise(READINGS).expect(200);

        assertThat(answer.get("treatment").asString()).isEqualTo("again");
        assertThat(answer.get("candidates").findValuesAsString("time")).containsExactly("20.0", "1.3", "1.2", "1.1");
        assertThat(answer.at("/candidates/0/information").asDouble())
                .isBetween(0.5, answer.get("entropy").asDouble());
        assertThat(answer.get("rate"))
                .isEqualTo(api.post(population + "/predictions", "{'patientId': 'p'}")
                        .expect(201)
                        .at("/treatments/again"));
        assertThat(advise(READINGS + ", 'treatments': {'sure': {'success': 'ke > 0'}}")
                        .expect(200)
                        .findValuesAsString("code"))
                .contains("OUTCOME_NEARLY_CERTAIN", "FEW_EFFECTIVE_NODES");
    }

    @Test
    void adviceIsInTheTrailAndNowhereElse() {
        search(SEARCH).expect(200);
        advise(READINGS).expect(200);

        JsonNode events = api.get("/audit-events?action=PREDICT&patientId=p&population="
                        + population.replace("/populations/", ""))
                .expect(200);
        assertThat(events.findValuesAsString("route"))
                .containsExactly(
                        "POST /api/v2/populations/{id}/measurement-advice",
                        "POST /api/v2/populations/{id}/regimen-searches");
        assertThat(events.findValuesAsString("resource")).containsExactly(prior, prior);
        assertThat(api.get(population + "/predictions").expect(200).get("items"))
                .isEmpty();
        api.delete(population + "/patients/p").expect(204);
        assertThat(search(SEARCH).problem(404)).contains("no patient 'p'");
    }

    @Test
    void mistakesInASearchAreLocated() {
        assertThat(search(SEARCH.replace("'step': 100", "'step': 1e-300")).problem(422))
                .startsWith("amountRange: has at most 500");
        assertThat(search(SEARCH.replace("'step': 100", "'step': 2")).problem(422))
                .contains("500 regimens");
        assertThat(search(SEARCH.replace("[24, 12]", "[0]")).problem(422)).startsWith("intervals:");
        assertThat(search(SEARCH.replace("[24, 12]", "[0.001]")).problem(422)).startsWith("courseLength:");
        assertThat(search(SEARCH.replace("'start': 24", "'start': 1e13")).problem(422))
                .startsWith("start:");
        assertThat(search(SEARCH.replace("lastDose", "lastDos")).problem(422))
                .startsWith("success:")
                .contains("'lastDose'");
        assertThat(search(SEARCH.replace("firstDose", "99")).problem(422))
                .startsWith("safety:")
                .contains("backwards");
        assertThat(search(SEARCH.replace(" < 30", "")).problem(422)).startsWith("safety: must be a condition");
        assertThat(search(SEARCH + ", 'count': 2").problem(422)).contains("either count or courseLength");
        assertThat(search(SEARCH + ", 'input': 'oral'").problem(422)).startsWith("input: unknown");
        assertThat(search(SEARCH + ", 'duration': -1").problem(422)).startsWith("duration:");
        assertThat(search(SEARCH + ", 'wantedRate': 90").problem(422)).startsWith("wantedRate:");
        assertThat(search(SEARCH + ", 'set': {'ke': 1}").problem(422)).startsWith("set.ke:");
    }

    @Test
    void mistakesInCandidatesAreLocated() {
        assertThat(advise(READINGS.replace("0.1}", "0.0001}")).problem(422))
                .startsWith("candidates[0].timeRange: has at most 500");
        assertThat(advise(READINGS.replace("[20]", "[1.2]")).problem(422)).contains("candidate already");
        assertThat(advise(READINGS.replace("[20]", "[20], 'observable': 'levl'"))
                        .problem(422))
                .startsWith("candidates[1].observable:");
        assertThat(advise(READINGS.replace("[20]", "[20], 'lowerLimit': 0")).problem(422))
                .startsWith("candidates[1].lowerLimit:");
        assertThat(advise(READINGS + ", 'treatment': 'agian'").problem(422)).contains("'again'");
        assertThat(advise("'patientId': 'p', 'candidates': []").problem(422)).startsWith("candidates:");
    }
}
