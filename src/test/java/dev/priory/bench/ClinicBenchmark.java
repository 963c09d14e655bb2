package dev.priory.bench;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.smooth.BareNormalFit;
import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.SyntheticVancomycin;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/** A two-compartment drug over HTTP, in the first release and in the present code. The arguments are the release's jar, and perhaps a kind of cohort. */
public final class ClinicBenchmark {
    private static final String NORMAL =
            "{'methods': ['NORMAL'], 'normal': {'covariance': 'DIAGONAL'}, 'covariateEffects': {'enabled': false}, 'error': {'form': 'COMBINED'}, 'activate': false}";
    private static final int CLIENTS = 8;

    private ClinicBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        SyntheticVancomycin kind =
                arguments.length > 1 ? SyntheticVancomycin.valueOf(arguments[1]) : SyntheticVancomycin.LOG_NORMAL;
        List<Subject> cohort = kind.cohort(1, 100);
        Map<String, Double> before;
        try (var release = Contestant.release(arguments[0])) {
            before = times(release, new DrugWard(release.api(), "ward", cohort));
        }
        try (var present = Contestant.present()) {
            var ward = new DrugWard(present.api(), "ward", cohort);
            times(present, ward)
                    .forEach((work, seconds) -> System.out.printf(
                            Locale.ROOT,
                            "%-34s %9.1f ms against %9.1f, %.1f times as fast%n",
                            work,
                            1e3 * seconds,
                            1e3 * before.get(work),
                            before.get(work) / seconds));
            Api api = present.api();
            var load = new Load(URI.create(api.address()).getPort(), api.key(), CLIENTS);
            Load.Result served = load.run(
                    Stream.generate(() -> load.request("POST", ward.path() + "/predictions", ward.prediction(false)))
                            .limit(40_000)
                            .toList(),
                    15);
            System.out.printf(
                    Locale.ROOT,
                    "%d clients: %.0f predictions a second, p99 %.0f ms, %d errors%n",
                    CLIENTS,
                    served.perSecond(),
                    served.millis(0.99),
                    served.errors());
            System.out.printf(
                    Locale.ROOT,
                    "NORMAL as a job, with its validation and refits: %.2f s%n",
                    fastest(3, () -> Estimates.run(new Api(api.address(), api.key()), ward.path(), NORMAL)));
            String large = new DrugWard(api, "large", kind.cohort(1, 1_000)).path();
            double few = fastest(3, () -> Estimates.run(api, ward.path(), "{'activate': false}"));
            double many = Contestant.seconds(() -> Estimates.run(api, large, "{}"));
            System.out.printf(Locale.ROOT, "{} on 1,000 patients: %.1f s, %.1f times that on 100%n", many, many / few);
        }
        double[] deviance = new double[1];
        double alone = fastest(
                10, () -> deviance[0] = BareNormalFit.deviance(SyntheticVancomycin.MODEL, cohort, Workers.of(1)));
        System.out.printf(Locale.ROOT, "The fit alone on one core: %.2f s, -2 log L %.1f%n", alone, deviance[0]);
        System.out.print("nlme, with two parameters that vary: " + peer(cohort, "Rscript", "bench/clinic/nlme.R"));
        String nlmixr2 = System.getProperty("nlmixr2", "");
        System.out.print(
                Files.isDirectory(Path.of(nlmixr2, "conda-meta"))
                        ? peer(cohort, "micromamba", "run", "-p", nlmixr2, "Rscript", "bench/clinic/nlmixr2.R")
                        : "nlmixr2 is left out, as micromamba is missing.\n");
    }

    private static Map<String, Double> times(Contestant service, DrugWard ward) {
        var times = new LinkedHashMap<String, Double>();
        Api first = service.api();
        times.put("{} as a process's first job", Contestant.seconds(() -> Estimates.run(first, ward.path(), "{}")));
        times.put(
                "{} as its second",
                Contestant.seconds(() -> Estimates.run(first, ward.path(), "{'seed': 2, 'activate': false}")));
        service.restart();
        Api api = service.api();
        String predictions = ward.path() + "/predictions";
        times.put(
                "the first call after a start",
                Contestant.seconds(
                        () -> api.post(predictions, ward.prediction(false)).expect(201)));
        times.put(
                "a new patient",
                median(20, () -> api.post(predictions, ward.prediction(false)).expect(201)));
        times.put(
                "an unusual patient",
                median(6, () -> api.post(predictions, ward.prediction(true)).expect(201)));
        times.put(
                "30 regimens",
                median(
                        6,
                        () -> api.post(ward.path() + "/regimen-searches", ward.search())
                                .expect(200)));
        return times;
    }

    /** Of the latter half of the calls that fit into so many seconds. */
    private static double median(double seconds, Runnable call) {
        DoubleStream.Builder times = DoubleStream.builder();
        long end = System.nanoTime() + (long) (1e9 * seconds);
        while (System.nanoTime() < end) {
            times.add(Contestant.seconds(call));
        }
        double[] all = times.build().toArray();
        return StatUtils.percentile(all, all.length / 2, all.length - all.length / 2, 50);
    }

    private static double fastest(int calls, Runnable call) {
        return DoubleStream.generate(() -> Contestant.seconds(call))
                .limit(calls)
                .min()
                .orElseThrow();
    }

    /** What a command prints, given a table of the cohort's levels. */
    private static String peer(List<Subject> cohort, String... command) throws IOException {
        Path table = Files.createTempFile("priory-levels", ".csv");
        try {
            Files.write(
                    table,
                    Stream.concat(
                                    Stream.of("id,dose,time,level"),
                                    cohort.stream()
                                            .flatMap(patient -> patient.measurements().stream()
                                                    .map(level -> patient.id() + ","
                                                            + patient.course()
                                                                    .doses()
                                                                    .get(0)
                                                                    .amount() + "," + level.time() + ","
                                                            + level.value())))
                            .toList());
            return new String(
                    new ProcessBuilder(Stream.concat(Stream.of(command), Stream.of(table.toString()))
                                    .toList())
                            .redirectErrorStream(true)
                            .start()
                            .getInputStream()
                            .readAllBytes(),
                    StandardCharsets.UTF_8);
        } finally {
            Files.delete(table);
        }
    }
}
