package dev.priory.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A level that equals the parameter a, measured with an error of 1, under a prior with two nodes: Bayes' rule by hand. */
class PredictionTest {
    private static final String MODEL = """
            id: two-parameters
            timeUnit: h
            parameters:
              a: {prior: {distribution: uniform, min: 0, max: 10}}
              b: {prior: {distribution: uniform, min: 100, max: 200}}
            constants: {gain: 1}
            observables: {level: {value: gain * a, error: {sd: 1}}}
            treatments:
              none: {success: "at(level, 9) > 2"}
            """;
    private static final String PRIOR = "{'parameters': ['b', 'a'], 'nodes': [[100, 1], [200, 3]], 'weights': [3, 1]}";
    private static final double LOW = 0.75 * Math.exp(-0.5 * 1.5 * 1.5) / Math.sqrt(2 * Math.PI);
    private static final double HIGH = 0.25 * Math.exp(-0.5 * 0.5 * 0.5) / Math.sqrt(2 * Math.PI);

    private final Api api = TestService.api();
    private final String population =
            Fixtures.population(Fixtures.model(MODEL), "patient,time,observable,value\n7,1,level,2.5");
    private final JsonNode prior = api.post(population + "/priors", PRIOR).expect(201);
    private final String priorPath = "/priors/" + prior.get("id").asString();

    private Api.Reply predict(String fields) {
        return api.post(population + "/predictions", "{'priorId': " + prior.get("id") + ", " + fields + "}");
    }

    @Test
    void anImportedPriorIsReorderedScaledAndScored() {
        assertThat(api.get(priorPath + "/nodes").expect(200))
                .isEqualTo(Api.json(
                        "{'parameters': ['a', 'b'], 'nodes': [[1.0, 100.0], [3.0, 200.0]], 'weights': [0.75, 0.25]}"));
        assertThat(prior.get("method").asString()).isEqualTo("IMPORTED");
        assertThat(prior.get("logLikelihood").asDouble()).isCloseTo(Math.log(LOW + HIGH), within(1e-9));
        assertThat(api.get(priorPath + "/validation").problem(404)).contains("fitted elsewhere");
        assertThat(api.post(population + "/priors", PRIOR.replace("'b', 'a'", "'a', 'b'"))
                        .problems(422))
                .allMatch(p -> p.contains("outside the model's bounds"));
        assertThat(api.post(population + "/priors", PRIOR.replace("[3, 1]", "[3, null]"))
                        .problem(422))
                .startsWith("weights[1]");
    }

    @Test
    void aRehearsalPredictsAStoredPatientOrTheLastRequestAndRecordsNothing() {
        String id = population.substring("/populations/".length());
        Rehearsal rehearsal = TestService.bean(Rehearsal.class);
        api.put(population + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                .expect(200);

        assertThat(rehearsal.rehearse(id).orElseThrow().logEvidence()).isCloseTo(Math.log(LOW + HIGH), within(1e-9));
        assertThat(api.get(population + "/predictions").expect(200).get("items"))
                .isEmpty();

        predict("'patient': {}, 'times': [4]").expect(201);
        assertThat(rehearsal.rehearse(id).orElseThrow().input().times()).containsExactly(4.0);
        assertThat(api.get(population + "/predictions").expect(200).get("items"))
                .hasSize(1);
        assertThat(TestService.bean(PredictionStore.class).lastUsed(1)).containsExactly(id);
    }

    @Test
    void thePosteriorIsBayesRule() {
        JsonNode prediction = predict(
                        "'patientId': 7, 'times': [4], 'treatments': {'triple': {'set': {'gain': 3}, 'success': 'at(level, 9) > 2'}}")
                .expect(201);
        double high = HIGH / (LOW + HIGH);

        assertThat(prediction.get("logEvidence").asDouble()).isCloseTo(Math.log(LOW + HIGH), within(1e-9));
        assertThat(prediction.get("effectiveSampleSize").asDouble())
                .isCloseTo(1 / (high * high + (1 - high) * (1 - high)), within(1e-9));
        assertThat(prediction.at("/parameters/b/mean").asDouble()).isCloseTo(100 + 100 * high, within(1e-7));
        assertThat(prediction.at("/treatments/none/successRate").asDouble()).isCloseTo(high, within(1e-9));
        assertThat(prediction.at("/treatments/none/priorRate").asDouble()).isCloseTo(0.25, within(1e-9));
        assertThat(prediction.at("/treatments/triple/successRate").asDouble()).isCloseTo(1, within(1e-9));
        assertThat(prediction.at("/trajectories/level/mean/0").asDouble()).isCloseTo(1 + 2 * high, within(1e-5));
        assertThat(prediction.findValuesAsString("code")).contains("FEW_EFFECTIVE_NODES");
    }

    @Test
    void theRecordOutlivesChangesToThePatientAndItsInputReproducesIt() {
        Api.Reply reply = predict("'patientId': '7', 'times': [4]");
        JsonNode recorded = reply.expect(201);
        api.put(population + "/patients/7", "{}").expect(200);

        assertThat(api.get(reply.header("Location").replace("/api/v2", "")).expect(200))
                .isEqualTo(recorded);
        JsonNode again = api.post(
                        population + "/predictions", recorded.get("input").toString())
                .expect(201);
        assertThat(List.of("priorId", "parameters", "treatments", "trajectories"))
                .allMatch(field -> again.get(field).equals(recorded.get(field)));
        assertThat(predict("'patientId': '7'")
                        .expect(201)
                        .at("/treatments/none/successRate")
                        .asDouble())
                .isCloseTo(0.25, within(1e-9));
    }

    @Test
    void deletingAPatientDeletesTheirPredictions() {
        JsonNode stored = predict("'patientId': '7'").expect(201).get("id");
        JsonNode inline = predict("'patient': {}").expect(201).get("id");
        assertThat(api.get(population + "/predictions").expect(200).findValues("id"))
                .containsExactly(inline, stored);
        assertThat(api.get(population + "/predictions?patientId=7").expect(200).findValues("id"))
                .containsExactly(stored);

        api.delete(population + "/patients/7").expect(204);

        api.get("/predictions/" + stored.asString()).problem(404);
        assertThat(api.delete(priorPath).problem(409)).contains("recorded prediction");
        api.delete("/predictions/" + inline.asString()).expect(204);
        api.delete(priorPath).expect(204);
        assertThat(predict("'patient': {}").problem(422)).startsWith("priorId");
    }

    @Test
    void mistakesAreLocatedAndNothingIsRecorded() {
        String stranger = Fixtures.population(Fixtures.model(MODEL));

        assertThat(api.post(population + "/predictions", "{'patientId': '7'}").problem(409))
                .contains("no active prior");
        assertThat(predict("'patientId': '8'").problem(404)).contains("no patient '8'");
        assertThat(predict("'times': []").problem(422)).contains("either");
        assertThat(predict("'patientId': '7', 'patient': {}").problem(422)).contains("not both");
        assertThat(predict("'patient': {'measurements': [{'time': 1, 'observable': 'levl', 'value': 1}]}")
                        .problem(422))
                .startsWith("patient.measurements[0].observable");
        assertThat(predict("'patient': {}, 'treatments': {'x': {'success': 'at(levl, 1) > 0'}}")
                        .problem(422))
                .startsWith("treatments.x.success");
        assertThat(predict("'patient': {}, 'treatments': {'none': {'success': 'a > 0'}}")
                        .problem(422))
                .contains("choose another");
        assertThat(api.post(stranger + "/predictions", "{'patient': {}, 'priorId': " + prior.get("id") + "}")
                        .problem(422))
                .startsWith("priorId");
        assertThat(api.put(stranger + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                        .problem(422))
                .startsWith("priorId");
        assertThat(api.get(population + "/predictions").expect(200).get("total").asInt())
                .isZero();
    }
}
