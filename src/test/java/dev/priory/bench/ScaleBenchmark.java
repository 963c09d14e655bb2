package dev.priory.bench;

import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.testing.Boluses;
import dev.priory.testing.Requests;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Whole estimations, with cross-validation and bootstrap, on 20,000 nodes. Each patient has sampling times of their own. */
public final class ScaleBenchmark {
    private ScaleBenchmark() {}

    public static void main(String[] arguments) {
        seconds(100);
        double small = seconds(1_000);
        double large = seconds(10_000);
        System.out.println(Estimator.check(
                        Boluses.MODEL,
                        cohort(10_000),
                        settings(100_000),
                        Runtime.getRuntime().maxMemory())
                .get(0)
                .message());
        System.out.printf(
                Locale.ROOT,
                "heap_mb=%d small_s=%.1f large_s=%.1f ratio=%.1f%n",
                Runtime.getRuntime().maxMemory() >> 20,
                small,
                large,
                large / small);
    }

    private static EstimationSettings settings(int nodes) {
        return Requests.settings(NodeStrategy.SOBOL, nodes, Method.NPMLE, Method.MPLE, Method.EARLY_STOPPED);
    }

    private static List<Subject> cohort(int size) {
        var random = new SplittableRandom(1);
        return IntStream.range(0, size)
                .mapToObj(i -> {
                    Subject drawn = Boluses.draw(
                                    i,
                                    1,
                                    0.15,
                                    random.nextDouble(0.5, 2),
                                    random.nextDouble(4, 8),
                                    random.nextDouble(12, 24))
                            .get(0)
                            .subject();
                    return new Subject("p" + i, null, drawn.course(), drawn.measurements());
                })
                .toList();
    }

    private static double seconds(int patients) {
        List<Subject> cohort = cohort(patients);
        long start = System.nanoTime();
        var stages = new LinkedHashMap<String, Long>();
        EstimationResult result = Estimator.estimate(
                Boluses.MODEL,
                cohort,
                settings(20_000),
                null,
                Workers.allCores(),
                (stage, fraction) -> stages.putIfAbsent(stage, (System.nanoTime() - start) / 1_000_000_000));
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.printf(
                Locale.ROOT,
                "%d patients: %.1f s, NPMLE's gap %.1e, served %s; stages began at %s%n",
                patients,
                seconds,
                Requests.prior(result, Method.NPMLE).optimalityGap(),
                result.recommended().method(),
                stages);
        return seconds;
    }
}
