package dev.priory.platform.v1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** What v1 does with each kind of addition to v2. */
class AdditionsTest {
    private static final Api V2 = TestService.api();
    private static final String CENSORED =
            "{'measurements': [{'time': 1, 'observable': 'position', 'value': 2, 'censored': 'ABOVE'}]}";

    private static String population;
    private static String estimation;
    private static String npmle;

    private final SmallerV1 v1 = new SmallerV1();

    @BeforeAll
    static void estimate() {
        population = Fixtures.population("spring", Fixtures.example("springs.csv"));
        JsonNode done = Estimates.run(
                V2, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 20}, 'iterations': 5}");
        estimation = "/estimations/" + done.get("id").asString();
        npmle = "/priors/" + Estimates.prior(done, "NPMLE", "").get("id").asString();
        V2.put(population + "/patients/censored", CENSORED).expect(201);
    }

    @Test
    void aNewFieldIsDroppedAtAnyDepthAndNothingElseChanges() {
        JsonNode expected = V2.v1().get(estimation).expect(200);
        assertThat(expected.findParents("p50"))
                .isNotEmpty()
                .allSatisfy(summary -> ((ObjectNode) summary).remove("p50"));
        ((ObjectNode) expected).remove("progress");

        v1.withoutField("ParameterSummary", "p50").withoutField("Estimation", "progress");

        assertThat(v1.get(estimation).expect(200)).isEqualTo(expected);
    }

    @Test
    void aModelWithANewFieldIsRefusedInJsonAndYamlAndOthersAreNot() {
        String model = "/models/" + Fixtures.oralModel();
        v1.withoutField("InputSpec", "lag");

        assertThat(v1.get(model).problem(409)).contains("InputSpec.lag", "/api/v2");
        assertThat(yaml(model).problem(409)).contains("InputSpec.lag", "/api/v2");
        v1.get("/models/spring").expect(200);
        v1.get("/models").expect(200);
        assertThat(yaml("/models/spring").text())
                .isEqualTo(V2.send(V2.request("/models/spring").header("Accept", "application/yaml"))
                        .text());
    }

    @Test
    void theTableLetsAModelsFieldBeDropped() {
        String model = "/models/" + Fixtures.oralModel();
        JsonNode expected = ((ObjectNode) V2.get(model).expect(200)).without("description");
        v1.withoutField("ModelSpec", "description").deciding("ModelSpec", "description", "'drop'");

        assertThat(v1.get(model).expect(200)).isEqualTo(expected);
        JsonNode fromYaml = YAMLMapper.shared().readTree(yaml(model).text());
        assertThat(fromYaml.equals(AdditionsTest::compareAsNumbers, expected))
                .as(fromYaml.toString())
                .isTrue();
    }

    @Test
    void aPatientWithANewFieldIsRefusedAndTheTrailSaysThatTheReadFailed() {
        v1.withoutField("Measurement", "censored");

        assertThat(v1.get(population + "/patients/censored").problem(409)).contains("Measurement.censored", "/api/v2");
        assertThat(lastEvent().get("outcome").asString()).isEqualTo("FAILED");
        v1.get(population + "/patients/s001").expect(200);
    }

    @Test
    void anEmptyListIsNoReasonToRefuse() throws Exception {
        FrozenSpec spec = FrozenSpec.load();
        var pruning = new AnswerPruning(spec, new Additions(spec, Additions.readTable()));

        assertThat(pruning.prune(
                        Api.json("{'id': 'm', 'novel': [], 'other': {}}"),
                        Api.json("{'$ref': '#/components/schemas/ModelSpec'}")))
                .isEqualTo(Api.json("{'id': 'm'}"));
    }

    @Test
    void aWriteWhoseAnswerIsRefusedSaysWhereItsResultIs() {
        v1.withoutField("Measurement", "censored");

        Api.Reply reply = v1.send("POST", population + "/predictions", "{'patientId': 'censored'}");

        JsonNode event = lastEvent();
        assertThat(event.get("outcome").asString()).isEqualTo("SUCCEEDED");
        String prediction = "/predictions/" + event.get("resource").asString();
        assertThat(reply.problem(409)).contains("carried out").endsWith("/api/v2" + prediction);
        V2.get(prediction).expect(200);
    }

    @Test
    void aChangeWhoseAnswerIsRefusedIsEnteredAsMade() {
        v1.withoutField("Prior", "temperature").deciding("Prior", "temperature", "'refuse'");
        String other = Fixtures.population("spring");

        assertThat(v1.send("POST", other + "/priors", "{'parameters': ['K'], 'nodes': [[20]], 'weights': [1]}")
                        .problem(409))
                .contains("Prior.temperature", "carried out");

        JsonNode event = lastEventOf(other);
        assertThat(event.get("outcome").asString()).isEqualTo("SUCCEEDED");
        V2.get("/priors/" + event.get("resource").asString()).expect(200);
    }

    @Test
    void aNewValueIsRefusedUnlessTheTableMapsIt() {
        v1.withoutValue("Estimation", "status", "SUCCEEDED");
        assertThat(v1.get(estimation).problem(409)).contains("SUCCEEDED of Estimation.status", "/api/v2");

        v1.deciding("Estimation", "status", "{'SUCCEEDED': 'RUNNING'}");
        assertThat(v1.get(estimation).expect(200).get("status").asString()).isEqualTo("RUNNING");
    }

    @Test
    void aDroppedValueLeavesItsListOrItsOptionalField() {
        v1.withoutValue("EstimationRequest", "methods", "NPMLE")
                .deciding("EstimationRequest", "methods", "{'NPMLE': 'drop'}")
                .withoutValue("Prior", "nodeStrategy", "GRID")
                .deciding("Prior", "nodeStrategy", "{'GRID': 'drop'}");

        JsonNode prior = v1.get(npmle).expect(200);

        assertThat(prior.at("/provenance/settings/methods")).isEqualTo(Api.json("[]"));
        assertThat(prior.has("nodeStrategy")).isFalse();
        assertThat(prior.at("/provenance/settings/nodes/strategy").asString()).isEqualTo("GRID");
    }

    @Test
    void anObjectThatLosesARequiredValueLeavesItsListAndIsRefusedAlone() {
        v1.deciding("Prior", "method", "{'NPMLE': 'drop'}");

        assertThat(v1.get(population + "/priors").expect(200).findValuesAsString("method"))
                .containsExactly("NON_INFORMATIVE");
        assertThat(v1.get(npmle).problem(409)).contains("this kind of Prior", "/api/v2");
    }

    @Test
    void aValueOfPlainTextCanBeMappedOrRefused() {
        v1.deciding("Prior", "method", "{'NPMLE': 'IMPORTED'}");
        assertThat(v1.get(npmle).expect(200).get("method").asString()).isEqualTo("IMPORTED");

        v1.deciding("Prior", "method", "{'NPMLE': 'refuse'}");
        v1.get(npmle).problem(409);
        v1.get(population + "/priors").problem(409);
    }

    @Test
    void aRequestWithAnAdditionIsRefusedBeforeAnythingIsStored() {
        String patient = population + "/patients/new";
        v1.withoutValue("Measurement", "censored", "ABOVE").withoutField("InputSpec", "lag");

        assertThat(v1.send("PUT", patient, CENSORED).problem(422))
                .startsWith("measurements[0].censored: unknown value 'ABOVE'")
                .contains("/api/v2");
        V2.get(patient).problem(404);
        assertThat(v1.send(SmallerV1.request("POST", "/models?id=never-stored")
                                .contentType("application/yaml")
                                .content(Fixtures.example("oral-one-compartment.yaml")))
                        .problem(422))
                .startsWith("inputs.oral.lag: unknown field 'lag'")
                .contains("/api/v2");
        V2.get("/models/never-stored").problem(404);
        v1.send("PUT", patient, CENSORED.replace("ABOVE", "BELOW")).expect(201);
    }

    @Test
    void aNewQueryParameterIsRefused() {
        v1.withoutParameter("get", "/populations/{id}/priors", "size");

        assertThat(v1.get(population + "/priors?size=1").problem(400))
                .startsWith("size: unknown")
                .contains("/api/v2");
        v1.get(population + "/priors?page=0").expect(200);
    }

    @Test
    void aNewRouteDoesNotExist() {
        v1.withoutOperation("get", "/priors/{id}/nodes").withoutOperation("delete", "/priors/{id}");

        assertThat(v1.get(npmle + "/nodes").problem(404)).contains("no such route");
        assertThat(v1.send(SmallerV1.request("DELETE", npmle)).problem(405)).contains("use [GET]");
    }

    private Api.Reply yaml(String path) {
        return v1.send(SmallerV1.request("GET", path).accept("application/yaml"));
    }

    private static int compareAsNumbers(JsonNode one, JsonNode other) {
        return one.isNumber() && other.isNumber()
                ? Double.compare(one.asDouble(), other.asDouble())
                : one.equals(other) ? 0 : 1;
    }

    private static JsonNode lastEvent() {
        return lastEventOf(population);
    }

    private static JsonNode lastEventOf(String path) {
        return V2.get("/audit-events?size=1&population=" + path.replace("/populations/", ""))
                .expect(200)
                .at("/items/0");
    }
}
