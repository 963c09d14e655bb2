package dev.priory.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.web.Documents;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class CatalogTest {
    private static final String LINE = """
            {'id': '%s', 'timeUnit': 'h',
             'parameters': {'slope': {'prior': {'distribution': 'uniform', 'min': 0, 'max': 4}},
                            'a': {'prior': {'distribution': 'uniform', 'min': 0, 'max': 1}}},
             'covariates': {'on': {'default': 3}},
             'observables': {'y': {'value': 'a + on * slope * t', 'error': {'sd': %s}}}}""";

    private final Api api = TestService.api();

    @Test
    void aModelReadsBackInItsOrderAndNeverChanges() {
        String id = TestService.newId("line");
        Api.Reply created = api.post("/models", LINE.formatted(id, "0.5"));
        created.expect(201);
        JsonNode stored = api.get("/models/" + id).expect(200);

        assertThat(created.header("Location")).isEqualTo("/api/v2/models/" + id);
        assertThat(stored)
                .isEqualTo(Api.json(LINE.formatted(id, "'0.5'").replaceAll("(min|max|default)': (\\d)", "$1': $2.0")));
        assertThat(stored.get("parameters").propertyNames()).containsExactly("slope", "a");
        api.post("/models", stored.toString()).expect(200);
        assertThat(api.post("/models", LINE.formatted(id, "0.6")).problem(409)).contains("never changes");
    }

    @Test
    void aModelInUseCannotBeDeletedAndAFreedIdForgetsItsModel() {
        String id = TestService.newId("line");
        api.post("/models", LINE.formatted(id, "1")).expect(201);
        String population = Fixtures.population(id);
        assertThat(api.post("/models/" + id + "/simulations", "{'times': [1]}")
                        .expect(200)
                        .at("/observables/y/0")
                        .asDouble())
                .isEqualTo(6.5);

        assertThat(api.delete("/models/" + id).problem(409)).contains("population");
        api.delete(population).expect(204);
        api.delete("/models/" + id).expect(204);
        api.get("/models/" + id).problem(404);

        api.post("/models", LINE.formatted(id, "1").replace("a + on", "a - on")).expect(201);
        assertThat(api.post("/models/" + id + "/simulations", "{'times': [1]}")
                        .expect(200)
                        .at("/observables/y/0")
                        .asDouble())
                .isEqualTo(-5.5);
    }

    @Test
    void mistakesAreLocated() {
        String oral = Fixtures.example("oral-one-compartment.yaml");

        assertThat(api.post("/models", "application/yaml", oral.replace("-ka * gut", "-ka * gutt"))
                        .problem(422))
                .startsWith("states.gut.rate")
                .contains("'gut'");
        assertThat(api.post("/models", "application/yaml", oral.replace("min: 30", "min: 300"))
                        .problem(422))
                .startsWith("parameters.v.prior");
        assertThat(api.post("/models", "application/yaml", oral.replace("default:", "defaultValue:"))
                        .problem(422))
                .startsWith("covariates.wt.defaultValue: unknown field");
        assertThat(api.post("/models", "application/yaml", oral.replace("id: oral-", "id: oral/"))
                        .problem(422))
                .startsWith("id:");
    }

    @Test
    void everyBundledFileIsStoredAndCompiles() throws IOException {
        List<String> listed = api.get("/models?size=1000")
                .expect(200)
                .get("items")
                .valueStream()
                .filter(m -> m.get("bundled").asBoolean())
                .map(m -> m.get("id").asString())
                .toList();
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/models"))) {
            assertThat(listed).contains("spring").isSorted().hasSameSizeAs(files.toList());
        }
        listed.forEach(
                id -> assertThat(TestService.bean(Catalog.class).get(id).model().observables())
                        .isNotEmpty());
    }

    @Test
    void aChangedBundledFileDoesNotReplaceTheStoredModel() {
        JsonNode before = api.get("/models/spring").expect(200);
        byte[] changed = before.toString().replace("0.7", "0.8").getBytes(StandardCharsets.UTF_8);

        assertThat(TestService.bean(Catalog.class)
                        .offer(TestService.bean(Documents.class).readJson(changed, ModelSpec.class)))
                .isFalse();
        assertThat(api.get("/models/spring").expect(200)).isEqualTo(before);
    }

    @Test
    void aSimulationMeetsTheClosedForm() {
        JsonNode result = api.post("/models/" + Fixtures.oralModel() + "/simulations", """
                {'parameters': {'ka': 0.5, 'ke': 0.05, 'tlag': 1}, 'times': [0.5, 7],
                 'doses': [{'time': 0, 'input': 'oral', 'amount': 600}]}""")
                .expect(200);

        double bateman = 600.0 / 75 * 0.5 / 0.45 * (Math.exp(-0.05 * 6) - Math.exp(-0.5 * 6));
        assertThat(result.at("/observables/level/0").asDouble()).isZero();
        assertThat(result.at("/observables/level/1").asDouble()).isCloseTo(bateman, withinPercentage(0.01));
        assertThat(result.has("success")).isFalse();
    }

    @Test
    void aSimulationJudgesATreatment() {
        String path = "/models/spring/simulations";

        assertThat(api.post(path, "{'parameters': {'K': 15}, 'treatment': 'pulses'}")
                        .expect(200)
                        .get("success")
                        .asBoolean())
                .isFalse();
        assertThat(api.post(path, "{'parameters': {'K': 30}, 'treatment': 'pulses'}")
                        .expect(200)
                        .get("success")
                        .asBoolean())
                .isTrue();
        assertThat(api.post(path, "{'treatment': 'pulse'}").problem(422)).contains("did you mean 'pulses'?");
        assertThat(api.post(path, "{'parameters': {'k': 1}}").problem(422)).startsWith("parameters.k");
    }
}
