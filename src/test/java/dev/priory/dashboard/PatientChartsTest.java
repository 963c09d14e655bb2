package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A spring of stiffness K is at -10 cos(w t), with w = sqrt(K / 0.7), and is measured with an sd of 1. */
class PatientChartsTest {
    private final Api api = TestService.api();
    private final Visitor visitor = Visitor.of(api);
    private final String population = Fixtures.population("spring");

    private String outlook(double position, double... stiffnesses) {
        api.put(
                population + "/patients/p",
                "{'measurements': [{'time': 1, 'observable': 'position', 'value': " + position + "}]}");
        JsonNode prior = api.post(
                        population + "/priors",
                        "{'parameters': ['K'], 'nodes': "
                                + Arrays.stream(stiffnesses).mapToObj(List::of).toList() + ", 'weights': "
                                + Collections.nCopies(stiffnesses.length, 1) + "}")
                .expect(201);
        api.put(population + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                .expect(200);
        return Links.ROOT + population + "/patients/p/outlook";
    }

    private static JsonNode chart(Document page, String title) {
        return JsonMapper.shared()
                .readTree(page.expectFirst("[data-title='" + title + "']").attr("data-chart"));
    }

    private static List<JsonNode> layers(JsonNode chart, String kind) {
        return chart.get("layers")
                .valueStream()
                .filter(layer -> layer.get("kind").asString().equals(kind))
                .toList();
    }

    private static double[] numbers(JsonNode array) {
        return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    /** The spring passes 0 at w = pi / 2, 3 pi / 2 and 5 pi / 2. Under an even prior each has weight in proportion to dK / dw, and so to w. */
    @Test
    void eachPeakOfThePosteriorHasItsOwnCurve() {
        Document page = visitor.page(outlook(
                0, IntStream.range(0, 1000).mapToDouble(i -> 1 + 0.049 * i).toArray()));

        List<JsonNode> lines = layers(chart(page, "position"), "line");
        assertThat(lines).hasSize(3);
        for (int peak = 0; peak < 3; peak++) {
            double w = (2 * peak + 1) * Math.PI / 2;
            assertThat(lines.get(peak).get("label").asString())
                    .endsWith("(" + Math.round(100 * (2 * peak + 1) / 9.0) + "%)");
            assertThat(numbers(lines.get(peak).get("y")))
                    .containsExactly(
                            Arrays.stream(numbers(chart(page, "position").get("xs")))
                                    .map(t -> -10 * Math.cos(w * t))
                                    .toArray(),
                            within(0.3));
        }
        assertThat(page.select("#explanations").text()).contains("3 separate explanations");
        assertThat(layers(chart(page, "K"), "bars")).hasSize(2);
        assertThat(layers(chart(page, "pulses: position"), "line")).hasSize(3);
    }

    /** The spring passes 0 at K = 15.5 and at K = 43.2. */
    @Test
    void twoFarNodesAreTwoPeaksAndNeighboursAreOne() {
        assertThat(visitor.page(outlook(0, 14.5, 15.5, 16.5)).select("#explanations"))
                .isEmpty();
        assertThat(visitor.page(outlook(0, 15.5, 17)).select("#explanations")).isEmpty();
        assertThat(visitor.page(outlook(0, 15.5, 43.2)).select("#explanations").text())
                .contains("K near 15.5 N/m (50%); K near 43.2 N/m (50%)");
    }

    @Test
    void aStateThatIsNotMeasuredIsDrawnWithAndWithoutTheTreatment() {
        String outlook = outlook(0, 17.5);
        Document page = visitor.page(outlook + "?show=velocity&until=4");

        JsonNode free = chart(page, "velocity");
        assertThat(free.get("y").asString()).isEqualTo("velocity (cm/s)");
        assertThat(numbers(layers(free, "line").get(0).get("y")))
                .containsExactly(
                        Arrays.stream(numbers(free.get("xs")))
                                .map(t -> 50 * Math.sin(5 * t))
                                .toArray(),
                        within(0.01));

        // A blow of 400 exp(-(t / 0.02)^2) leaves a wave with the amplitude of its Fourier transform at w = 5.
        double kick = 400 * 0.02 * Math.sqrt(Math.PI) * Math.exp(-0.0025);
        double[] struck =
                numbers(layers(chart(page, "pulses: velocity"), "line").get(0).get("y"));
        assertThat(struck[struck.length - 1])
                .isCloseTo(50 * Math.sin(20) + kick * (Math.cos(5 * 1.8) + Math.cos(5 * 1.03)), within(0.01));

        assertThat(layers(chart(visitor.page(outlook), "pulses: position"), "limit"))
                .singleElement()
                .satisfies(limit ->
                        assertThat(limit.get("y") + " " + limit.get("x")).isEqualTo("[13.0] [0.0,10.0]"));
        assertThat(Visitor.html(visitor.get(outlook + "?show=velocty"), 422).text())
                .contains("did you mean 'velocity'");
    }

    @Test
    void patientsAreListedAsPeopleCount() {
        List<String> ids = List.of("1", "02", "2", "10", "9999999999999999999999", "Bed-9", "bed-10", "bed-10a");
        ids.forEach(id -> api.put(population + "/patients/" + id, "{}").expect(201));

        assertThat(visitor.page(Links.ROOT + population + "/patients")
                        .select("tbody th")
                        .eachText())
                .isEqualTo(ids);
        assertThat(api.get(population + "/patients").expect(200).findValuesAsString("id"))
                .isSorted();
    }
}
