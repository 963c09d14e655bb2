package dev.priory.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Steady states and infusions through the API. The expected levels are closed forms. */
class DosingOverHttpTest {
    private static final String MODEL = """
            id: %s
            timeUnit: h
            parameters: {cl: {prior: {distribution: uniform, min: 0.5, max: 40}, nominal: 2}}
            states: {central: {initial: 0, rate: '%s'}}
            inputs: {iv: {state: central%s}}
            observables: {level: {value: central / 20, error: {sd: 0.5}}}
            """;
    private static final String LINEAR = "-cl / 20 * central";
    private static final String STEADY =
            "{'time': 0, 'input': 'iv', 'amount': 100, 'interval': 12, 'steadyState': true}";

    private final Api api = TestService.api();

    private static String model(String rate, String input) {
        return Fixtures.model(MODEL.formatted(TestService.newId("dosing"), rate, input));
    }

    private String population(String rate, String input, String nodes, String weights) {
        String population = Fixtures.population(model(rate, input));
        JsonNode prior = api.post(
                        population + "/priors",
                        "{'parameters': ['cl'], 'nodes': " + nodes + ", 'weights': " + weights + "}")
                .expect(201);
        api.put(population + "/active-prior", "{'priorId': '" + prior.get("id").asString() + "'}")
                .expect(200);
        return population;
    }

    private JsonNode search(String population, String fields) {
        return api.post(population + "/regimen-searches", "{" + fields + "}").expect(200);
    }

    @Test
    void aSimulationTakesSteadyStatesAndResets() {
        String simulations = "/models/" + model(LINEAR, "") + "/simulations";

        JsonNode result = api.post(
                        simulations,
                        "{'doses': [" + STEADY.replace("}", ", 'count': 3}") + "], 'resets': [20], 'times': [0, 30]}")
                .expect(200);

        assertThat(result.at("/observables/level/0").asDouble()).isCloseTo(2.15506, within(1e-5));
        assertThat(result.at("/observables/level/1").asDouble()).isZero();
        assertThat(result.get("warnings").findValuesAsString("code")).containsExactly("DOSES_ENDED");
    }

    @Test
    void aStoredPatientHasAMorningAndAnEveningSeries() {
        String population = population(LINEAR, "", "[[2]]", "[1]");
        String series = "{'time': %d, 'input': 'iv', 'amount': %d, 'interval': 24, 'count': 3, 'steadyState': true%s}";
        api.put(
                        population + "/patients/p",
                        "{'doses': [" + series.formatted(0, 100, "") + ", "
                                + series.formatted(12, 200, ", 'adds': true") + "]}")
                .expect(201);

        JsonNode prediction = api.post(population + "/predictions", "{'patientId': 'p', 'times': [12, 26]}")
                .expect(201);

        assertThat(prediction.at("/trajectories/level/mean/0").asDouble()).isCloseTo(2.6539, within(1e-4));
        assertThat(prediction.at("/trajectories/level/mean/1").asDouble()).isCloseTo(7.2141, within(1e-4));
        assertThat(prediction.get("warnings").findValuesAsString("code")).doesNotContain("STEADY_STATES_ADDED");
        api.v1().get(population + "/patients/p").problem(409);
    }

    @Test
    void aPredictionSaysWhereDosesAreEnded() {
        String predictions = population(LINEAR, "", "[[2]]", "[1]") + "/predictions";
        String doses = "'doses': [{'time': 0, 'input': 'iv', 'amount': 100, 'interval': 12, 'count': 3}]";

        for (String request : new String[] {
            "{'patient': {'resets': [20], " + doses + "}}",
            "{'patient': {'resets': [20]}, 'treatments': {'it': {'success': 'at(level, 30) < 1', " + doses + "}}}"
        }) {
            assertThat(api.post(predictions, request)
                            .expect(201)
                            .get("warnings")
                            .findValuesAsString("code"))
                    .contains("DOSES_ENDED");
        }
    }

    @Test
    void aLevelThatGrowsWithoutBoundIsUnsafe() {
        String population =
                population("-cl * central / (100 + central)", "", "[[8], [20], [24], [28]]", "[1, 1, 1, 1]");

        JsonNode answer = search(population, "'patient': {'doses': [" + STEADY + """
                ]}, 'start': 12, 'count': 5, 'amounts': [100], 'intervals': [12],
                'success': 'trough(level, lastDose, courseEnd) > 0', 'safety': 'peak(level, firstDose, courseEnd) <= 20'""");

        assertThat(answer.at("/regimens/0/unsafeRate").asDouble()).isCloseTo(0.25, within(1e-12));
        assertThat(answer.at("/regimens/0/successRate").asDouble()).isCloseTo(0.75, within(1e-12));
        assertThat(answer.get("warnings").findValuesAsString("code")).doesNotContain("FAILED_SIMULATIONS");
    }

    @Test
    void aFailedRunCountsAgainstARegimen() {
        String population = population("-sqrt(cl - 1) * central", "", "[[0.5], [2], [3], [4]]", "[1, 1, 1, 1]");

        JsonNode answer = search(population, """
                'patient': {}, 'start': 0, 'count': 1, 'amounts': [100],
                'success': 'at(level, 1) > 0', 'safety': 'at(level, 1) <= 20'""");

        assertThat(answer.at("/regimens/0/unsafeRate").asDouble()).isCloseTo(0.25, within(1e-12));
        assertThat(answer.at("/regimens/0/successRate").asDouble()).isCloseTo(0.75, within(1e-12));
        assertThat(answer.get("warnings").findValuesAsString("code")).contains("FAILED_SIMULATIONS");
    }

    @Test
    void aSearchTriesInfusionsAtAFixedRateOrWithoutABreak() {
        String population = population(LINEAR, "", "[[2]]", "[1]");
        String grid = "'patient': {}, 'start': 0, 'amounts': [500, 1000, 2000], ";

        JsonNode pumped =
                search(population, grid + "'count': 1, 'rate': 500, 'success': 'abs(at(level, 12) - 37.034) < 0.001'");
        JsonNode unbroken = search(population, grid + """
                'count': 50, 'intervals': [10, 25], 'continuous': true, 'success': 'abs(at(level, 400) - 20) < 0.001'""");

        assertThat(pumped.at("/smallest/treatment/doses/0"))
                .isEqualTo(Api.json("{'time': 0.0, 'input': 'iv', 'amount': 2000.0, 'duration': 4.0, 'count': 1}"));
        assertThat(unbroken.at("/smallest/amount").asDouble()).isEqualTo(1000);
        assertThat(unbroken.at("/smallest/treatment/doses/0/duration").asDouble())
                .isEqualTo(25);
    }

    @Test
    void version1RefusesAModelThatItWouldShowAsAnother() {
        api.v1().get("/models/" + model(LINEAR, ", duration: cl")).problem(409);
    }
}
