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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Other people's models and results, through the API. */
@Slow
class ReferenceModelsTest {
    private static final String SBML = "application/sbml+xml";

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
        stored.expect(201);
        JsonNode observables = simulate(id, "{}", times);
        api.delete("/models/" + id).expect(204);

        List<String> variables = cells(settings.getProperty("variables"));
        List<String> rows = Files.readAllLines(folder.resolve(name + "-results.csv"));
        for (int column = 0; column < variables.size(); column++) {
            String variable = variables.get(column);
            boolean amount =
                    cells(settings.getProperty("amount")).contains(variable) && observables.has(variable + "_amount");
            JsonNode values = observables.get(amount ? variable + "_amount" : variable);
            if (cells(rows.get(1)).get(column + 1).equals("INF")) {
                assertThat(values).as("JSON cannot hold %s", variable).isNull();
                continue;
            }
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

    /** In the second scenario, the file's own event gives the dose. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            untreated            | true  | {}
            nafarelin-100-day-12 | false | {'p269': 12, 'p272': 100, 'p472': 0}
            """)
    void gynCycleMeetsTheReferenceTrajectories(String scenario, boolean dropEvents, String parameters)
            throws IOException {
        byte[] file = Files.readAllBytes(SharedData.file("gyncycle/BIOMD0000000494.xml"));
        List<List<String>> rows = Files.readAllLines(SharedData.file("gyncycle/reference-trajectories.csv")).stream()
                .map(ReferenceModelsTest::cells)
                .filter(row -> row.get(0).equals(scenario))
                .toList();
        String id = TestService.newId("biomodels");

        JsonNode model = api.send("POST", "/models?dropEvents=" + dropEvents + "&id=" + id, SBML, file)
                .expect(201);
        JsonNode observables = simulate(
                id,
                parameters,
                rows.stream().map(row -> Double.valueOf(row.get(1))).toList());

        assertThat(model.path("warnings").findValuesAsString("code"))
                .isEqualTo(dropEvents ? List.of("EVENTS_DROPPED") : List.of());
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

    private JsonNode simulate(String id, String parameters, List<Double> times) {
        return api.post("/models/" + id + "/simulations", "{'parameters': " + parameters + ", 'times': " + times + "}")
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
