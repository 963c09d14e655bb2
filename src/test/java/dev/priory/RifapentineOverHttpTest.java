package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.SharedData;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Twenty real patients, and what Pmetrics made of them. */
@Slow
class RifapentineOverHttpTest {
    private static final List<String> PARAMETERS = List.of("ka", "ke", "v", "tlag");

    private final Api api = TestService.api();
    private String population;

    @BeforeEach
    void importTheFileAsItIs() throws IOException {
        byte[] file = Files.readAllBytes(SharedData.file("rifapentine/ex.csv"));
        population = Fixtures.population(Fixtures.oralModel());
        assertThat(api.send("POST", population + "/imports", "text/csv", file)
                        .expect(200)
                        .get("patients")
                        .asInt())
                .isEqualTo(20);
    }

    private static List<double[]> rows(String file) throws IOException {
        return Files.readAllLines(SharedData.file("rifapentine/" + file)).stream()
                .skip(1)
                .map(row -> Arrays.stream(row.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    @Test
    void pmetricsSupportPointsGiveItsLikelihoodAndPosteriorMeans() throws IOException {
        List<double[]> points = rows("NPex_support_points.csv");
        JsonNode prior = api.post(
                        population + "/priors",
                        JsonMapper.shared()
                                .writeValueAsString(Map.of(
                                        "parameters", PARAMETERS,
                                        "nodes",
                                                points.stream()
                                                        .map(point -> Arrays.copyOf(point, 4))
                                                        .toList(),
                                        "weights",
                                                points.stream()
                                                        .map(point -> point[4])
                                                        .toList())))
                .expect(201);
        api.put(population + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                .expect(200);

        assertThat(-2 * prior.get("logLikelihood").asDouble()).isCloseTo(450.90, within(0.05));
        assertThat(rows("NPex_posterior_means.csv")).hasSize(20).allSatisfy(means -> {
            JsonNode posterior = predict((int) means[0]).get("parameters");
            for (int i = 0; i < PARAMETERS.size(); i++) {
                assertThat(posterior.get(PARAMETERS.get(i)).get("mean").asDouble())
                        .isCloseTo(means[i + 1], withinPercentage(0.5));
            }
        });
    }

    @Test
    void ourNpmleOnSobolNodesFitsBetterAndServesEveryPatient() {
        JsonNode estimation = Estimates.run(
                api, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'SOBOL', 'count': 20000}}");
        JsonNode npmle = Estimates.prior(estimation, "NPMLE", "");
        api.put(population + "/active-prior", "{'priorId': " + npmle.get("id") + "}")
                .expect(200);

        // Nodes that are free to move reach about 436, so a much lower value would be an invented fit.
        assertThat(-2 * npmle.get("logLikelihood").asDouble()).isStrictlyBetween(430.0, 450.9);
        List<JsonNode> predictions =
                IntStream.rangeClosed(1, 20).mapToObj(this::predict).toList();
        assertThat(predictions).allSatisfy(prediction -> {
            JsonNode rate = prediction.at("/treatments/standard");
            assertThat(List.of(
                            0.0,
                            rate.get("low").asDouble(),
                            rate.get("successRate").asDouble(),
                            rate.get("high").asDouble(),
                            1.0))
                    .isSorted();
        });
        assertThat(predictions.stream()
                        .mapToDouble(p -> p.get("logEvidence").asDouble())
                        .sum())
                .isCloseTo(npmle.get("logLikelihood").asDouble(), within(1e-3));
    }

    private JsonNode predict(int patient) {
        return api.post(population + "/predictions", "{'patientId': '" + patient + "'}")
                .expect(201);
    }
}
