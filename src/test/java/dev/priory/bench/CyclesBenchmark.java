package dev.priory.bench;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.mcmc.ChainDiagnostics;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.report.Progress;
import dev.priory.testing.Api;
import dev.priory.testing.Cycles;
import dev.priory.testing.Estimates;
import dev.priory.testing.Models;
import dev.priory.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The real cycles from import to an active prior through the service; then its fit, its predictions and their speed. The argument is the number of folds, and else each woman is one. */
public final class CyclesBenchmark {
    private static final Model MODEL = Models.bundled("gyncycle");

    private CyclesBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        try (var service = new FreshService()) {
            measure(
                    service.admin(),
                    arguments.length > 0
                            ? Integer.parseInt(arguments[0])
                            : Cycles.cohort().size());
        }
    }

    private static void measure(Api api, int folds) throws IOException {
        long start = System.nanoTime();
        String population = "/populations/cycles";
        api.post("/populations", "{'id': 'cycles', 'model': 'gyncycle'}").expect(201);
        api.post(population + "/imports", "text/csv", Files.readString(SharedData.file("gyncycle/cycles.csv")))
                .expect(200);
        String path = Estimates.submit(api, population, "{}");
        JsonNode estimation = Awaitility.await()
                .atMost(Duration.ofHours(1))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> api.get(path).expect(200), e -> e.has("finishedAt"));
        String priorId =
                api.get(population + "/active-prior").expect(200).get("priorId").asString();
        double minutes = (System.nanoTime() - start) / 6e10;
        for (JsonNode prior : estimation.get("priors")) {
            System.out.printf(
                    Locale.ROOT,
                    "%-16s held out %.0f, temperature %s%s%n",
                    prior.get("method").asString(),
                    prior.get("heldOutLogLikelihood").asDouble(),
                    prior.get("temperature"),
                    prior.get("id").asString().equals(priorId) ? ", served" : "");
        }
        System.out.printf(
                Locale.ROOT,
                "%.1f minutes in a heap of %d MB; %s%n",
                minutes,
                Runtime.getRuntime().maxMemory() >> 20,
                estimation.get("warnings"));

        List<Subject> women = Cycles.cohort();
        Map<String, PatientSamples> samples = samples(
                api,
                path,
                Estimates.prior(estimation, "EARLY_STOPPED", "").get("id").asString(),
                women);
        double chiSquare = median(samples, ChainDiagnostics::chiSquarePerValue);
        System.out.printf(
                Locale.ROOT,
                "medians over the women: chi-square per value %.2f, acceptance %.2f, R-hat %.2f on parameters and %.2f on outputs%n",
                chiSquare,
                median(samples, ChainDiagnostics::acceptance),
                median(samples, d -> d.parameters().medianRHat()),
                median(samples, d -> d.outputs().medianRHat()));

        double warm = predictionMillis(api, population, women, 100, false);
        double dosed = predictionMillis(api, population, women, 30, true);
        System.out.printf(Locale.ROOT, "a prediction takes %.0f ms, and %.0f ms with a dose of her own%n", warm, dosed);

        var leftOut = new LeaveOneOut();
        for (int fold = 0; fold < folds; fold++) {
            List<Subject> heldOut = IntStream.iterate(fold, i -> i < women.size(), i -> i + folds)
                    .mapToObj(women::get)
                    .toList();
            List<Subject> others =
                    women.stream().filter(other -> !heldOut.contains(other)).toList();
            leftOut.add(
                    new Predictor(
                            MODEL,
                            Estimator.estimateFromSamples(
                                            MODEL,
                                            others,
                                            samples,
                                            EstimationSettings.defaults(1),
                                            null,
                                            Workers.allCores(),
                                            Progress.NONE)
                                    .recommended()
                                    .prior()),
                    heldOut,
                    others);
        }
        System.out.println(leftOut);
    }

    /** The prior's nodes are the women's samples, in the order of their ids. */
    private static Map<String, PatientSamples> samples(
            Api api, String estimation, String priorId, List<Subject> women) {
        double[][] nodes = JsonMapper.shared()
                .treeToValue(
                        api.get("/priors/" + priorId + "/nodes").expect(200).get("nodes"), double[][].class);
        List<String> ids = women.stream().map(Subject::id).toList();
        int each = nodes.length / women.size();
        var samples = new HashMap<String, PatientSamples>();
        for (JsonNode chains : api.get(estimation + "/chains").expect(200).get("items")) {
            int place = ids.indexOf(chains.get("patientId").asString());
            samples.put(
                    ids.get(place),
                    new PatientSamples(
                            Arrays.copyOfRange(nodes, place * each, (place + 1) * each),
                            JsonMapper.shared().treeToValue(chains.get("diagnostics"), ChainDiagnostics.class)));
        }
        return samples;
    }

    private static double median(Map<String, PatientSamples> samples, ToDoubleFunction<ChainDiagnostics> figure) {
        return StatUtils.percentile(
                samples.values().stream()
                        .map(PatientSamples::diagnostics)
                        .mapToDouble(figure)
                        .toArray(),
                50);
    }

    /** The median of the last third of the calls. Each has another woman's first four days, and any dose differs too. */
    private static double predictionMillis(Api api, String population, List<Subject> women, int calls, boolean dosed) {
        double[] millis = new double[calls];
        for (int i = 0; i < calls; i++) {
            String values = women.get(i % women.size()).measurements().stream()
                    .limit(16)
                    .map(m -> "{'time': " + m.time() + ", 'observable': '" + m.observable() + "', 'value': " + m.value()
                            + "}")
                    .collect(Collectors.joining(", "));
            String doses = dosed ? "{'time': 8, 'input': 'cetrorelix', 'amount': " + (200 + i) + "}" : "";
            long start = System.nanoTime();
            api.post(
                            population + "/predictions",
                            "{'patient': {'measurements': [" + values + "], 'doses': [" + doses + "]}}")
                    .expect(201);
            millis[i] = (System.nanoTime() - start) / 1e6;
        }
        return StatUtils.percentile(millis, calls - calls / 3, calls / 3, 50);
    }
}
