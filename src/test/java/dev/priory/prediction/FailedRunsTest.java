package dev.priory.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** No run that fails, and no level without a bound, makes a treatment look safer. */
class FailedRunsTest {
    /** An endless infusion of 10 leads to the level 50 / (k - 10), and to none where k is at most 10. */
    private static final String SATURABLE = """
            id: saturable
            timeUnit: h
            parameters: {k: {prior: {distribution: uniform, min: 5, max: 40}}}
            states: {c: {initial: 0, rate: -k * c / (5 + c)}}
            inputs: {iv: {state: c}}
            observables:
              level: {value: c, error: {sd: 2}}
              effect: {value: 100 * c / (10 + c), error: {sd: 5}}
            treatments: {stop: {success: "at(level, 1) < 40"}}
            targets: {low: {observable: level, limits: {trough: {max: 40}}, amounts: [10], intervals: [1], duration: 1}}
            """;

    private static final String INFUSED =
            "'doses': [{'time': 0, 'input': 'iv', 'amount': 0, 'rate': 10, 'steadyState': true}]";

    /** A dose of 100 leaves 100 exp(-sqrt(k)) at time 1, and the run fails where k is below 0. */
    private static final String ROOTED = """
            id: rooted
            timeUnit: h
            published: {source: a test, patients: 100}
            parameters: {k: {prior: {distribution: normal, mean: 4, sd: 2}}}
            states: {c: {initial: 0, rate: -sqrt(k) * c}}
            inputs: {iv: {state: c}}
            observables:
              level: {value: c, error: {sd: 0.5}}
              excess: {value: log(c - 20), error: {sd: 1}}
            treatments: {wait: {success: "at(level, 1) < 50"}}
            targets:
              low: {observable: level, limits: {trough: {min: 1, max: 20}}, safetyLimits: {trough: {max: 50}}, after: 0, amounts: [100], intervals: [1]}
            """;

    private static final String DOSED = "'doses': [{'time': 0, 'input': 'iv', 'amount': 100}]";

    private final Api api = TestService.api();

    @Test
    void aLevelAboveTheAssaysLimitSpeaksForALevelWithoutBound() {
        JsonNode answer = saturable("{'time': 0, 'observable': 'level', 'value': 24, 'censored': 'ABOVE'}");

        // The chance of such a reading is 1 without a bound, and Phi(0.5) at the level 25.
        assertNear(answer.at("/treatments/stop/successRate"), 0.6914625 / 1.6914625);
        assertThat(codes(answer)).contains("NO_STEADY_STATE").doesNotContain("FAILED_SIMULATIONS");
    }

    @Test
    void anEffectNearItsCeilingSpeaksForALevelWithoutBound() {
        JsonNode answer = saturable("{'time': 0, 'observable': 'effect', 'value': 85}");

        double unbounded = Math.exp(-0.5 * 9);
        double bounded = Math.exp(-0.5 * Math.pow((85 - 2500 / 35.0) / 5, 2));
        assertThat(answer.at("/treatments/stop/successRate").asDouble())
                .isCloseTo(bounded / (bounded + unbounded), within(1e-3));
    }

    @Test
    void anOrdinaryLevelRulesOutALevelWithoutBound() {
        JsonNode answer = saturable("{'time': 0, 'observable': 'level', 'value': 11}");

        assertNear(answer.at("/treatments/stop/successRate"), 1);
        assertThat(codes(answer)).doesNotContain("NO_STEADY_STATE", "FAILED_SIMULATIONS");
    }

    @Test
    void bandsAndExposuresReachUpToALevelWithoutBound() {
        JsonNode answer = saturable("");
        JsonNode search = api.post(
                        population(SATURABLE, "[[8], [12], [15], [20]]", "[1, 1, 1, 1]") + "/regimen-searches",
                        "{'patient': {}, 'target': 'low'}")
                .expect(200);

        assertThat(answer.at("/trajectories/level/p05/0").asDouble()).isCloseTo(5, within(1e-3));
        assertThat(answer.at("/trajectories/level/p50/0").asDouble()).isCloseTo(10, within(1e-3));
        assertThat(answer.at("/trajectories/level/p95/0").asDouble()).isGreaterThan(1e6);
        assertThat(answer.at("/treatments/stop/exposures/at(level, 1)/p95").asDouble())
                .isGreaterThan(1e6);
        assertNear(search.at("/alternatives/0/exposures/trough/aboveRate"), 0.25);
        assertThat(List.of(answer, search))
                .allSatisfy(one -> assertThat(codes(one)).contains("NO_STEADY_STATE"));
    }

    @Test
    void aFailedRunLiesBeyondBothEndsOfABand() {
        JsonNode answer = predict(fewFailing(), DOSED);

        // The outer nodes hold 3% each, so the bands of the runs that succeed would reach neither.
        for (JsonNode low : List.of(
                answer.at("/trajectories/level/p05/0"), answer.at("/treatments/wait/exposures/at(level, 1)/p05"))) {
            assertNear(low, 100 * Math.exp(-3));
        }
        for (JsonNode high : List.of(
                answer.at("/trajectories/level/p95/0"), answer.at("/treatments/wait/exposures/at(level, 1)/p95"))) {
            assertNear(high, 100 * Math.exp(-1));
        }
        // A third of their readings is inside, and Phi(0.430727) is two thirds.
        assertNear(answer.at("/trajectories/level/measuredP05/0"), 100 * Math.exp(-3) + 0.5 * 0.430727);
        assertNear(answer.at("/trajectories/level/measuredP95/0"), 100 * Math.exp(-1) - 0.5 * 0.430727);
    }

    @Test
    void aFailedRunMissesATargetOnBothSides() {
        JsonNode judged = api.post(fewFailing() + "/regimen-searches", "{'patient': {}, 'target': 'low'}")
                .expect(200)
                .at("/alternatives/0");

        assertNear(judged.get("successRate"), 0.94);
        assertNear(judged.get("unsafeRate"), 0.03);
        assertNear(judged.at("/exposures/trough/belowRate"), 0.03);
        assertNear(judged.at("/exposures/trough/aboveRate"), 0.06);
        assertNear(judged.at("/exposures/trough/p95"), 100 * Math.exp(-1));
    }

    @Test
    void whereATwentiethFailsThereIsNoBandAndNoDose() {
        String population = population(ROOTED, "[[-1], [4]]", "[0.06, 0.94]");

        JsonNode answer = predict(population, DOSED);
        JsonNode search = api.post(population + "/regimen-searches", "{'patient': {}, 'target': 'low'}")
                .expect(200);

        assertNear(answer.at("/treatments/wait/successRate"), 0.94);
        assertThat(answer.at("/treatments/wait/exposures/at(level, 1)").propertyNames())
                .containsExactly("from", "to");
        assertThat(answer.get("trajectories")).isEmpty();
        assertThat(search.has("recommended")).isFalse();
        assertThat(List.of(answer, search))
                .allSatisfy(one -> assertThat(codes(one)).contains("FAILED_SIMULATIONS"));
    }

    @Test
    void aMeasurementCannotRuleOutAFailedRun() {
        JsonNode answer =
                predict(population(ROOTED, "[[-1], [1], [4], [9]]", "[1, 1, 1, 1]"), DOSED + measured("level", 13.5));

        assertNear(answer.at("/treatments/wait/successRate"), 0.75);
        assertNear(answer.at("/parameters/k/mean"), 4);
    }

    @Test
    void aMeasurementRulesOutAFinishedRunThatGivesItNoValue() {
        JsonNode answer = predict(population(ROOTED, "[[0], [1], [9]]", "[0, 1, 1]"), DOSED + measured("excess", 3));

        assertNear(answer.at("/treatments/wait/exposures/at(level, 1)/p05"), 100 * Math.exp(-1));
        assertNear(answer.at("/treatments/wait/successRate"), 1);
    }

    @Test
    void aFailedRunKeepsItsWeightAmongFreshDraws() {
        JsonNode answer = predict(Fixtures.population(Fixtures.model(ROOTED)), DOSED + measured("level", 30));

        // Phi(2) of the prior can be simulated. Its 4,096 samples are evenly spread.
        assertThat(answer.at("/treatments/wait/successRate").asDouble()).isCloseTo(0.97725, within(1e-3));
        assertThat(answer.get("effectiveSampleSize").asDouble()).isGreaterThan(1_500);
    }

    @Test
    void aReadingTellsNothingAboutAFailedRun() {
        JsonNode answer = api.post(
                        population(ROOTED, "[[-1], [0], [4]]", "[2, 3, 3]") + "/measurement-advice",
                        "{'patient': {" + DOSED + "}, 'candidates': [{'observable': 'level', 'times': [1]}]}")
                .expect(200);

        // The rate is 3/8. The reading makes it 0 or 3/4, each with an even chance.
        assertNear(answer.get("entropy"), 0.954434);
        assertNear(answer.at("/candidates/0/information"), 0.954434 - 0.811278 / 2);
    }

    private JsonNode saturable(String measurement) {
        return api.post(
                        population(SATURABLE, "[[8], [12], [15], [20]]", "[1, 1, 1, 1]") + "/predictions",
                        "{'patient': {" + INFUSED + ", 'measurements': [" + measurement + "]}, 'times': [0]}")
                .expect(201);
    }

    private String fewFailing() {
        return population(ROOTED, "[[-1], [1], [4], [9]]", "[3, 3, 91, 3]");
    }

    private JsonNode predict(String population, String patient) {
        return api.post(population + "/predictions", "{'patient': {" + patient + "}, 'times': [1]}")
                .expect(201);
    }

    private String population(String model, String nodes, String weights) {
        String population = Fixtures.population(Fixtures.model(model));
        JsonNode prior = api.post(
                        population + "/priors",
                        "{'parameters': ['k'], 'nodes': " + nodes + ", 'weights': " + weights + "}")
                .expect(201);
        api.put(population + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                .expect(200);
        return population;
    }

    private static String measured(String observable, double value) {
        return ", 'measurements': [{'time': 1, 'observable': '" + observable + "', 'value': " + value + "}]";
    }

    private static List<String> codes(JsonNode answer) {
        return answer.get("warnings").findValuesAsString("code");
    }

    private static void assertNear(JsonNode actual, double expected) {
        assertThat(actual.isNumber()).as("a number near %s", expected).isTrue();
        assertThat(actual.asDouble()).isCloseTo(expected, within(1e-5));
    }
}
