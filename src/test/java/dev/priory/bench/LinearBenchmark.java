package dev.priory.bench;

import com.sun.management.ThreadMXBean;
import dev.priory.engine.model.BatchSimulator;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.model.Simulator;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Times batches of one drug patient's simulations on one thread, and counts the memory that they allocate. */
public final class LinearBenchmark {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int NODES = 1_024;
    private static final String MODEL = """
            parameters:
              cl: {prior: {distribution: log-normal, median: 4, logSd: 0.4}}
              v: {prior: {distribution: log-normal, median: 45, logSd: 0.4}}
              q: {prior: {distribution: log-normal, median: 6, logSd: 0.4}}
              vp: {prior: {distribution: log-normal, median: 40, logSd: 0.4}}
              ka: {prior: {distribution: log-normal, median: 1, logSd: 0.4}}
              lag: {prior: {distribution: log-normal, median: 0.5, logSd: 0.4}}
            covariates: {crcl: {default: 100}}
            definitions: {exchange: q * (central / v - deep / vp)}
            states:
              gut: {initial: 0, rate: -ka * gut}
              central: {initial: 0, rate: ka * gut - cl * (crcl / 100)^0.8 * central / v - exchange}
              deep: {initial: 0, rate: exchange}
            inputs: {iv: {state: central}, oral: {state: gut, lag: lag}}
            observables: {level: {value: central / v, error: {sd: 1 + 0.15 * predicted}}}
            """;

    private LinearBenchmark() {}

    public static void main(String[] arguments) {
        Model model = Models.of(MODEL);
        var random = new SplittableRandom(1);
        double[][] nodes = new double[NODES][];
        Arrays.setAll(
                nodes,
                k -> Arrays.stream(model.space().nominal())
                        .map(median -> median * Math.exp(0.4 * random.nextGaussian()))
                        .toArray());
        List<Site> levels = Stream.of(11.5, 38.0, 83.5, 143.5)
                .map(time -> new Site("level", time))
                .toList();
        List<Site> curve =
                IntStream.range(0, 72).mapToObj(i -> new Site("level", 2.0 * i)).toList();
        var regular = Course.of(List.of(new Dose(0, "iv", 1000, 1, 12, 12)));
        var charted = Course.of(IntStream.range(0, 12)
                .mapToObj(i -> new Dose(12 * i + random.nextDouble(), "iv", 1000, 1, 1, 0))
                .toList());
        var changing = new Course(
                Map.of(),
                Stream.of(20, 50, 100)
                        .map(time -> new CovariateChange(time, "crcl", time))
                        .toList(),
                charted.doses());
        var oral = Course.of(List.of(new Dose(0, "oral", 1000, 0, 12, 12)));
        var steady = Course.of(List.of(new Dose(0, "iv", 1000, 1, 1, 12, true)));
        Treatment area = Models.treatment(model, "success: 'auc(level, 120, 144) > 400'");
        Treatment range =
                Models.treatment(model, "success: 'trough(level, 132, 144) > 10 and peak(level, 0, 144) < 50'");
        Workers one = Workers.of(1);
        BatchSimulator few = model.batchSimulator(charted, levels);
        Simulator single = model.simulator(charted, levels);
        var trial = RegimenTrial.of(
                model,
                new RegimenTrial.Goal(
                        Map.of(),
                        "auc(level, courseEnd - 24, courseEnd) > 400",
                        "peak(level, lastDose, courseEnd) < 50"));
        double[] amounts =
                IntStream.rangeClosed(1, 10).mapToDouble(i -> 250 * i).toArray();

        var cases = new LinkedHashMap<String, Runnable>();
        cases.put("12 regular infusions, 4 levels", () -> model.forecast(regular, levels, nodes, one));
        cases.put("12 charted infusions, 4 levels", () -> model.forecast(charted, levels, nodes, one));
        cases.put("the same, 3 covariate changes", () -> model.forecast(changing, levels, nodes, one));
        cases.put("charted, batches of 16", () -> IntStream.range(0, NODES / 16).forEach(i -> few.run(nodes, 16)));
        cases.put("charted, batches of 1", () -> IntStream.range(0, NODES).forEach(i -> few.run(nodes, 1)));
        cases.put("charted, single runs", () -> Stream.of(nodes).forEach(single::run));
        cases.put("charted, a curve of 72", () -> model.forecast(charted, curve, nodes, one));
        cases.put("12 tablets with a lag, 4 levels", () -> model.forecast(oral, levels, nodes, one));
        cases.put("steady state, 1 level", () -> model.forecast(steady, levels.subList(0, 1), nodes, one));
        cases.put("charted, an area", () -> model.judge(charted, area, nodes, one));
        cases.put("charted, trough and peak", () -> model.judge(charted, range, nodes, one));
        cases.put("tablets, trough and peak", () -> model.judge(oral, range, nodes, one));
        cases.put(
                "charted, 10 regimens",
                () -> trial.judge(charted, new Dose(144, "iv", 0, 1, 6, 12), amounts, nodes, one));
        cases.values().forEach(LinearBenchmark::fastestNanos);
        cases.forEach((name, batch) -> {
            double nanos = fastestNanos(batch);
            long before = THREADS.getCurrentThreadAllocatedBytes();
            batch.run();
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            System.out.printf(
                    Locale.ROOT, "%-34s %8.0f ns %7d bytes a parameter set%n", name, nanos / NODES, bytes / NODES);
        });
    }

    private static double fastestNanos(Runnable batch) {
        long fastest = Long.MAX_VALUE;
        for (long begun = THREADS.getCurrentThreadCpuTime();
                THREADS.getCurrentThreadCpuTime() - begun < 500_000_000; ) {
            long start = THREADS.getCurrentThreadCpuTime();
            batch.run();
            fastest = Math.min(fastest, THREADS.getCurrentThreadCpuTime() - start);
        }
        return fastest;
    }
}
