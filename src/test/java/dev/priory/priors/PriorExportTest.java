package dev.priory.priors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Streams;
import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Priors leave the service and come back, and a published one serves from the start. */
@Slow
class PriorExportTest {
    private static final String MODEL = """
            id: %s
            parameters: {a: {prior: {distribution: normal, mean: 5, sd: %s}}}
            covariates: {wt: {default: 70}}
            observables: {y: {value: a, error: {sd: 0.3}}}
            treatments: {high: {success: a > 5}}
            """;
    private static final String PATIENT =
            "'patient': {'covariates': {'wt': 62}, 'measurements': [{'time': 0, 'observable': 'y', 'value': 5.3}]}";

    private final Api api = TestService.api();

    /** The parameter rises with weight, and the readings err three times as much as the model says. */
    private static String table(int patients) {
        SplittableRandom random = Streams.of(1, "table");
        var table = new StringBuilder("patient,time,observable,value,wt\n");
        for (int i = 0; i < patients; i++) {
            int weight = 50 + random.nextInt(50);
            double a = 3 + 0.05 * weight + 0.4 * Streams.normal(random);
            for (int time = 0; time < 3; time++) {
                table.append("p%d,%d,y,%s,%d\n".formatted(i, time, a + 0.9 * Streams.normal(random), weight));
            }
        }
        return table.toString();
    }

    private static String model() {
        return Fixtures.model(MODEL.formatted("exported", 2));
    }

    private ObjectNode predict(String population, String priorId) {
        return ((ObjectNode) api.post(
                                population + "/predictions",
                                "{'priorId': '" + priorId + "', 'times': [1], " + PATIENT + "}")
                        .expect(201))
                .retain("logEvidence", "parameters", "treatments", "trajectories", "warnings");
    }

    private Api.Reply imported(String population, JsonNode prior) {
        return api.post(population + "/priors", "application/json", prior.toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            40 | BLEND | /density/parts/1/effects/0/covariate | {}
            6  | NPMLE | /caveats/0/code                      | {'methods': ['NPMLE'], 'fitErrorScale': true}
            12 | NPMLE | /pooled/0/digest                     | {'methods': ['NPMLE'], 'nodes': {'steps': 200}}
            """)
    void anExportedPriorPredictsTheSameInAnotherPopulation(int patients, String method, String holds, String request) {
        String home = Fixtures.population(model(), table(patients));
        String id = Estimates.prior(Estimates.run(api, home, request), method, "")
                .get("id")
                .asString();
        JsonNode exported = api.get("/priors/" + id + "/export").expect(200);
        String abroad = Fixtures.population(model());

        String copy = imported(abroad, exported).expect(201).get("id").asString();

        assertThat(exported.at(holds).isValueNode()).isTrue();
        assertThat(predict(abroad, copy)).isEqualTo(predict(home, id));
        assertThat(api.get("/priors/" + copy + "/export").expect(200).get("error"))
                .isEqualTo(exported.get("error"));
    }

    @Test
    void theTemperatureAndTheErrorScaleOfAnImportCount() {
        String population = Fixtures.population(model());
        String id = imported(
                        population,
                        Api.json(
                                "{'parameters': ['a'], 'nodes': [[4], [6]], 'weights': [1, 1], 'errorScale': 2, 'temperature': 4}"))
                .expect(201)
                .get("id")
                .asString();

        double logOdds = (1.3 * 1.3 - 0.7 * 0.7) / (2 * 0.6 * 0.6) / 4;
        assertThat(predict(population, id).at("/treatments/high/successRate").asDouble())
                .isCloseTo(1 / (1 + Math.exp(-logOdds)), within(1e-9));
        assertThat(api.get("/priors/" + id + "/nodes")
                        .expect(200)
                        .get("temperature")
                        .asDouble())
                .isEqualTo(4);
    }

    @Test
    void aDamagedOrForeignDensityIsRefusedWithTheRemedy() {
        String home = Fixtures.population(model(), table(12));
        String id = Estimates.prior(Estimates.run(api, home, "{'methods': ['NORMAL']}"), "NORMAL", "")
                .get("id")
                .asString();
        JsonNode exported = api.get("/priors/" + id + "/export").expect(200);
        JsonNode damaged = exported.deepCopy();
        ((ObjectNode) damaged.at("/density/parts/0")).set("covariance", Api.json("[[-1]]"));

        assertThat(imported(home, damaged).problem(422)).startsWith("density.parts[0].covariance: ");
        assertThat(imported(Fixtures.population(Fixtures.model(MODEL.formatted("exported-wider", 3))), exported)
                        .problem(422))
                .contains("density.landmarks", "leave out the density");
    }

    @Test
    void aPublishedModelPredictsAtOnceAndGivesWayToItsOwnData() {
        String population = Fixtures.population(
                Fixtures.model(MODEL.formatted("published", 1) + "published: {source: A trial, patients: 300}"));
        JsonNode first =
                api.post(population + "/predictions", "{" + PATIENT + "}").expect(201);

        assertThat(first.at("/treatments/high/successRate").asDouble())
                .isCloseTo(StandardNormal.cdf(0.3 / 1.09 / Math.sqrt(0.09 / 1.09)), within(0.01));
        assertThat(api.get("/priors/" + first.get("priorId").asString())
                        .expect(200)
                        .at("/published/source")
                        .asString())
                .isEqualTo("A trial");

        api.post(population + "/imports", "text/csv", table(40)).expect(200);
        JsonNode estimation = Estimates.run(api, population, "{}");

        assertThat(api.get(population + "/active-prior").expect(200).get("priorId"))
                .isEqualTo(Estimates.prior(estimation, "BLEND", "").get("id"));
        assertThat(api.v1()
                        .get("/estimations/" + estimation.get("id").asString())
                        .expect(200)
                        .get("priors"))
                .hasSize(7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'covariateEffects': {'terms': [{'parameter': 'a', 'covariate': 'w'}]}}                    | covariateEffects.terms[0].covariate
            {'covariateEffects': {'enabled': false, 'terms': [{'parameter': 'a', 'covariate': 'wt'}]}} | covariateEffects.terms
            {'methods': ['NPMLE'], 'error': {'form': 'COMBINED'}}                                      | error
            {'smoothing': {'kernel': 2}}                                                               | smoothing.kernel
            """)
    void aSettingThatCannotApplyIsRefused(String request, String location) {
        assertThat(api.post(Fixtures.population(model(), table(4)) + "/estimations", request)
                        .problem(422))
                .startsWith(location + ": ");
    }
}
