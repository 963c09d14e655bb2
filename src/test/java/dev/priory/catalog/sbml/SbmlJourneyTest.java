package dev.priory.catalog.sbml;

import static dev.priory.catalog.sbml.SbmlText.compartment;
import static dev.priory.catalog.sbml.SbmlText.from;
import static dev.priory.catalog.sbml.SbmlText.level3;
import static dev.priory.catalog.sbml.SbmlText.parameter;
import static dev.priory.catalog.sbml.SbmlText.reaction;
import static dev.priory.catalog.sbml.SbmlText.species;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** From an SBML file to a prediction, as a user goes. */
@Slow
class SbmlJourneyTest {
    private static final String SBML = "application/sbml+xml";
    private static final String DRUG = level3(
            compartment("c", 10),
            species("drug", "initialAmount='0' name='Präparat'"),
            parameter("cl", 2),
            reaction("elimination", from("drug"), "(times cl drug)"));

    private final Api api = TestService.api();
    private final String id = TestService.newId("sbml");

    private String download(String model) {
        Api.Reply reply = api.send(api.request("/models/" + model).header("Accept", "application/yaml"));
        assertThat(reply.header("Content-Type")).startsWith("application/yaml");
        return reply.text();
    }

    @Test
    void theDownloadIsEditedIntoAModelThatPredicts() {
        api.post("/models?id=" + id, SBML, DRUG).expect(201);
        String yaml = download(id);
        assertThat(api.get("/models/" + id).text()).doesNotContain("prior", "error");

        String edited =
                yaml.replace("cl: {nominal: 2}", "cl: {nominal: 2, prior: {distribution: uniform, min: 0.5, max: 4}}")
                                .replace("drug: {value: drug,", "drug: {value: drug, error: {sd: 0.1},")
                        + """
                inputs: {iv: {state: drug_amount}}
                treatments:
                  again: {doses: [{time: 100, input: iv, amount: 100}], success: "at(drug, 105) > 4"}
                """;
        api.post("/models", "application/yaml", edited).problem(409);
        api.post("/models?id=" + id + "-edited", "application/yaml", edited).expect(201);
        String population = Fixtures.population(id + "-edited");
        for (int patient = 0; patient < 8; patient++) {
            double level = 10 * Math.exp(-(patient % 2 == 0 ? 1 : 3) * 0.5);
            api.put(
                            population + "/patients/p" + patient,
                            "{'doses': [{'time': 0, 'input': 'iv', 'amount': 100}], 'measurements': [{'time': 5, 'observable': 'drug', 'value': "
                                    + level + "}]}")
                    .expect(201);
        }
        Estimates.run(api, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 200}}");
        JsonNode slow =
                api.post(population + "/predictions", "{'patientId': 'p0'}").expect(201);
        JsonNode fast =
                api.post(population + "/predictions", "{'patientId': 'p1'}").expect(201);

        assertThat(slow.at("/parameters/cl/mean").asDouble()).isCloseTo(1, withinPercentage(3));
        assertThat(slow.at("/treatments/again/successRate").asDouble()).isGreaterThan(0.99);
        assertThat(fast.at("/treatments/again/successRate").asDouble()).isLessThan(0.01);
    }

    @Test
    void asImportedItSimulatesWithAnyValuesAndCannotBeEstimated() {
        api.post("/models", SBML, DRUG.replace("id='m'", "id='" + id + "'")).expect(201);
        api.post("/models?id=" + id, SBML, DRUG).expect(200);
        String simulations = "/models/" + id + "/simulations";
        String population = Fixtures.population(id);
        api.put(
                        population + "/patients/1",
                        "{'measurements': [{'time': 5, 'observable': 'drug', 'value': 1, 'sd': 1}]}")
                .expect(201);

        JsonNode run = api.post(simulations, "{'parameters': {'cl': 5, 'drug_amount_initial': 30}, 'times': [2]}")
                .expect(200);

        assertThat(run.at("/observables/drug/0").asDouble()).isCloseTo(3 / Math.E, withinPercentage(1e-8));
        assertThat(api.post(simulations, "{'parameters': {'cll': 5}}").problem(422))
                .contains("did you mean 'cl'");
        assertThat(api.post(population + "/estimations", "{}").problem(422))
                .contains("no parameter of the model has a prior");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,UTF-8,true",
        "UTF-16LE,UTF-16,true",
        "UTF-16BE,UTF-8,true",
        "UTF-16LE,UTF-16,false",
        "ISO-8859-1,ISO-8859-1,false",
        "windows-1252,windows-1252,false"
    })
    void theMarkOrElseTheDeclarationGivesTheEncoding(Charset actual, String declared, boolean marked) {
        String file = (marked ? "\uFEFF" : "") + "<?xml version='1.0' encoding='" + declared + "'?>\n" + DRUG;

        assertThat(Sbml.translate(file.replace("\n", "\r\n").getBytes(actual), null, false))
                .isEqualTo(SbmlText.translate(DRUG));
    }

    @ParameterizedTest
    @ValueSource(strings = {"spring", "gyncycle", "two-compartment-oral"})
    void aBundledModelReadsBackFromItsYaml(String bundled) {
        api.post("/models", "application/yaml", download(bundled)).expect(200);
    }

    @Test
    void textStaysTextInEitherVersionOfYaml() {
        String name = "a: b #c&#10;id: x&#x85;&#x2028;&#x2029;&#xA0;\\L, {*y} \"z\"";
        api.post(
                        "/models?id=" + id,
                        SBML,
                        level3(
                                parameter("NO", 1e-7),
                                parameter("null", 1e21),
                                "<parameter id='on' value='-1' name='" + name + "'/>"))
                .expect(201);
        String yaml = download(id);

        api.post("/models", "application/yaml", yaml).expect(200);
        JsonNode old = JsonMapper.shared().valueToTree(new Yaml().load(yaml));
        api.post("/models", "application/json", old.toString()).expect(200);
    }
}
