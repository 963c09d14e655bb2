package dev.priory.catalog.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.SharedData;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Other people's models and results, through the API. */
@Slow
class ReferenceModelsTest {
    private static final String SBML = "application/sbml+xml";

    /** The one case that is refused: it asks for a value that JSON cannot hold. */
    private static final String INFINITE_RESULT = "01811";

    private final Api api = TestService.api();

    @Test
    void theCasesOfTheSbmlTestSuiteMeetTheirTolerances() throws IOException {
        Path folder = SharedData.file("sbml");
        List<String> cases;
        try (Stream<Path> files = Files.list(folder)) {
            cases = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith("-sbml.xml"))
                    .map(name -> name.replace("-sbml.xml", ""))
                    .sorted()
                    .toList();
        }

        assertThat(cases).hasSizeGreaterThanOrEqualTo(104);
        SoftAssertions.assertSoftly(softly -> cases.forEach(name ->
                softly.assertThatCode(() -> check(folder, name)).as(name).doesNotThrowAnyException()));
    }

    private void check(Path folder, String name) throws IOException {
        var settings = new Properties();
        settings.load(new StringReader(Files.readString(folder.resolve(name + "-settings.txt"))));
        double start = number(settings, "start");
        double steps = number(settings, "steps");
        List<Double> times = IntStream.rangeClosed(0, (int) steps)
                .mapToObj(i -> start + number(settings, "duration") * i / steps)
                .toList();
        String id = TestService.newId("case-" + name);

        Api.Reply stored =
                api.send("POST", "/models?id=" + id, SBML, Files.readAllBytes(folder.resolve(name + "-sbml.xml")));
        if (name.equals(INFINITE_RESULT)) {
            assertThat(stored.problem(422)).startsWith("parameter 'd': it is infinite");
            return;
        }
        stored.expect(201);
        JsonNode observables = simulate(id, times);
        api.delete("/models/" + id).expect(204);

        List<String> variables = cells(settings.getProperty("variables"));
        List<String> rows = Files.readAllLines(folder.resolve(name + "-results.csv"));
        for (int column = 0; column < variables.size(); column++) {
            String variable = variables.get(column);
            boolean amount =
                    cells(settings.getProperty("amount")).contains(variable) && observables.has(variable + "_amount");
            JsonNode values = observables.get(amount ? variable + "_amount" : variable);
            for (int i = 0; i < times.size(); i++) {
                double expected = Double.parseDouble(cells(rows.get(i + 1)).get(column + 1));
                assertThat(values.get(i).asDouble())
                        .as("%s at %s", variable, times.get(i))
                        .isCloseTo(
                                expected,
                                within(number(settings, "absolute")
                                        + number(settings, "relative") * Math.abs(expected)));
            }
        }
    }

    @Test
    void gynCycleWithoutItsEventsMeetsTheUntreatedTrajectory() throws IOException {
        byte[] file = Files.readAllBytes(SharedData.file("gyncycle/BIOMD0000000494.xml"));
        List<List<String>> rows = Files.readAllLines(SharedData.file("gyncycle/reference-trajectories.csv")).stream()
                .map(ReferenceModelsTest::cells)
                .filter(row -> row.get(0).equals("untreated"))
                .toList();
        String id = TestService.newId("biomodels");

        assertThat(api.send("POST", "/models?id=" + id, SBML, file).problem(422))
                .contains("events", "'event_1', 'event_2'", "dropEvents=true");
        JsonNode model =
                api.send("POST", "/models?dropEvents=true&id=" + id, SBML, file).expect(201);
        JsonNode observables = simulate(
                id, rows.stream().map(row -> Double.valueOf(row.get(1))).toList());

        assertThat(model.get("warnings").findValuesAsString("code")).containsExactly("EVENTS_DROPPED");
        assertThat(model.get("timeUnit").asString()).isEqualTo("d");
        assertThat(rows).hasSizeGreaterThan(28);
        Map.of("LH_bld", 2, "FSH_bld", 3, "E2", 4, "P4", 5).forEach((species, column) -> {
            for (int day = 0; day < rows.size(); day++) {
                double expected = Double.parseDouble(rows.get(day).get(column));
                assertThat(observables.get(species).get(day).asDouble())
                        .as("%s on day %d", species, day)
                        .isCloseTo(expected, within(1e-5 * expected));
            }
        });
    }

    private JsonNode simulate(String id, List<Double> times) {
        return api.post("/models/" + id + "/simulations", "{'times': " + times + "}")
                .expect(200)
                .get("observables");
    }

    private static double number(Properties settings, String key) {
        return Double.parseDouble(settings.getProperty(key));
    }

    private static List<String> cells(String line) {
        return Arrays.stream(line.split(",", -1)).map(String::strip).toList();
    }
}
