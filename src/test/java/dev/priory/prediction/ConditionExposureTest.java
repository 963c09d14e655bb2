package dev.priory.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ConditionExposureTest {
    /** At steady state, the area over one interval is amount / cl. */
    private static final String MODEL = """
            id: exposed
            timeUnit: h
            published: {source: a test, patients: 100}
            parameters:
              cl: {prior: {distribution: log-normal, median: 4, logSd: 0.3}}
              v: {prior: {distribution: log-normal, median: 30, logSd: 0.2}}
            states: {central: {initial: 0, rate: -cl / v * central}}
            inputs: {iv: {state: central}}
            observables: {level: {value: central / v, error: {sd: 1}}}
            """;

    private static final double Z95 = 1.644854;

    private final Api api = TestService.api();

    @Test
    void aSearchShowsThatAnAreaCoversOneInterval() {
        String population = Fixtures.population(Fixtures.model(MODEL));
        String request = """
                {'patient': {}, 'start': 0, 'courseLength': 240, 'amountRange': {'from': 100, 'to': 5000, 'step': 100}, 'intervals': [12, 24],
                 'success': 'auc(level, lastDose, courseEnd) >= 400 and auc(level, lastDose, courseEnd) <= 600', 'safety': 'at(level, courseEnd) < 90'}""";

        JsonNode answer = api.post(population + "/regimen-searches", request).expect(200);

        assertThat(answer.get("regimens")).hasSize(100).allSatisfy(regimen -> {
            assertThat(regimen.get("exposures").propertyNames())
                    .containsExactly("auc(level, lastDose, courseEnd)", "at(level, courseEnd)");
            JsonNode area = regimen.at("/exposures/auc(level, lastDose, courseEnd)");
            assertThat(area.get("from").asDouble())
                    .isEqualTo(240 - regimen.get("interval").asDouble());
            assertThat(area.get("to").asDouble()).isEqualTo(240);
            // These rest on 200 nodes, where a quarter of a percentile is 0.7% of the area.
            assertLogNormal(area, regimen.get("amount").asDouble() / 4, 0.3, 1);
        });
        assertThat(api.v1()
                        .post(population + "/regimen-searches", request)
                        .expect(200)
                        .at("/regimens/0")
                        .has("exposures"))
                .isFalse();
    }

    @Test
    @Slow
    void aPredictionKeepsEachMeasureWholeThoughItsVerdictIsCertainEarly() {
        JsonNode made = api.post(Fixtures.population(Fixtures.model(MODEL)) + "/predictions", """
                {'patient': {}, 'treatments': {'two': {'doses': [{'time': 0, 'input': 'iv', 'amount': 30}, {'time': 500, 'input': 'iv', 'amount': 900}],
                 'success': 'peak(sqrt(level), 0, 501) > 0.1 and peak(sqrt(level), 0, 500 + 1 / cl) > 0.1'}}}""")
                .expect(201);

        JsonNode exposures =
                api.get("/predictions/" + made.get("id").asString()).expect(200).at("/treatments/two/exposures");

        assertLogNormal(exposures.get("peak(sqrt(level), 0, 501)"), Math.sqrt(30), 0.1, 0.1);
        assertThat(exposures.get("peak(sqrt(level), 0, 500 + 1 / cl)").propertyNames())
                .contains("from", "p50")
                .doesNotContain("to");
    }

    private static void assertLogNormal(JsonNode exposure, double median, double logSd, double percent) {
        assertThat(exposure.get("p05").asDouble())
                .isCloseTo(median * Math.exp(-Z95 * logSd), withinPercentage(percent));
        assertThat(exposure.get("p50").asDouble()).isCloseTo(median, withinPercentage(percent));
        assertThat(exposure.get("p95").asDouble()).isCloseTo(median * Math.exp(Z95 * logSd), withinPercentage(percent));
    }
}
