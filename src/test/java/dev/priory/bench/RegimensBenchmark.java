package dev.priory.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** Twenty amounts at five intervals for five days, over HTTP. Some rates of each search are held against predictions. */
public final class RegimensBenchmark {
    private static final String WARD = "/populations/ward";
    private static final String SEARCH = """
            {%s, 'start': 144, 'amountRange': {'from': 50, 'to': 1000, 'step': 50}, 'intervals': [6, 8, 12, 24, 48],
             'courseLength': 120, 'success': '%s', 'safety': 'peak(level, %s, courseEnd) <= 20'}""";
    private static final String TROUGH = "trough(level, lastDose, courseEnd) >= 5";
    private static final String DOSED =
            "'patient': {'doses': [{'time': 0, 'input': 'oral', 'amount': 600, 'count': 6, 'interval': 24}]%s}";

    private RegimensBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        try (var service = new FreshService()) {
            Api api = service.admin();
            api.post("/models", "application/yaml", Fixtures.example("oral-one-compartment.yaml"))
                    .expect(201);
            api.post("/populations", "{'id': 'ward', 'model': 'oral-one-compartment'}")
                    .expect(201);
            api.post(WARD + "/imports", "text/csv", Fixtures.example("oral-cohort.csv"))
                    .expect(200);
            String id = Estimates.run(api, WARD, "{}").get("recommendedPriorId").asString();
            JsonNode prior = api.get("/priors/" + id).expect(200);
            System.out.printf(
                    "The active prior is %s, on %s nodes%n", prior.get("method").asString(), prior.get("nodeCount"));

            String oneLevel = DOSED.formatted(", 'measurements': [{'time': 143, 'observable': 'level', 'value': 6}]");
            time(api, "Own doses, four levels", "'patientId': '3'", TROUGH, "lastDose");
            time(api, "Own doses, one level", oneLevel, TROUGH, "lastDose");
            time(api, "Own doses, no level", DOSED.formatted(""), TROUGH, "lastDose");
            time(api, "Four levels, peak of the whole course", "'patientId': '3'", TROUGH, "firstDose");
            time(api, "No level, peak of the whole course", DOSED.formatted(""), TROUGH, "firstDose");
            time(
                    api,
                    "Four levels, timeAbove",
                    "'patientId': '3'",
                    "timeAbove(level, 5, lastDose, courseEnd) >= 0.8 * doseInterval",
                    "lastDose");
        }
    }

    private static void time(Api api, String name, String patient, String success, String peakFrom) {
        double[] seconds = new double[4];
        double[] used = new double[seconds.length];
        JsonNode answer = null;
        for (int i = 0; i < seconds.length; i++) {
            long start = System.nanoTime();
            used[i] = -processorSeconds();
            answer = api.post(WARD + "/regimen-searches", SEARCH.formatted(patient, success, peakFrom))
                    .expect(200);
            seconds[i] = (System.nanoTime() - start) / 1e9;
            used[i] += processorSeconds();
        }
        assertThat(answer.get("regimens")).hasSize(100);
        for (int place : new int[] {5, 30}) {
            JsonNode regimen = answer.get("regimens").get(place);
            JsonNode predicted = api.post(
                            WARD + "/predictions",
                            "{" + patient + ", 'treatments': {'it': " + regimen.get("treatment") + "}}")
                    .expect(201);
            assertThat(regimen.get("successRate").asDouble())
                    .isCloseTo(predicted.at("/treatments/it/successRate").asDouble(), within(1e-9));
        }
        Arrays.sort(seconds, 1, seconds.length);
        Arrays.sort(used, 1, used.length);
        System.out.printf(
                Locale.ROOT,
                "%-40s first %.2f s, then %.2f s with %.2f s of processor time%n",
                name,
                seconds[0],
                seconds[2],
                used[2]);
    }

    private static double processorSeconds() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }
}
