package dev.priory.engine.mcmc;

import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.PosteriorSampler;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.testing.Models;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Effective samples per second with and without the Gauss-Newton proposals, from the same starts, on one core. */
public final class SamplerBenchmark {
    private SamplerBenchmark() {}

    public static void main(String[] arguments) {
        compare("20 rates", decays(20), 20_000);
        compare("GynCycle", Models.bundled("gyncycle"), 4_000);
    }

    /** A sum of exponentials, whose rates the data pin down only together. */
    private static Model decays(int count) {
        String parameters = IntStream.range(0, count)
                .mapToObj(i -> "k" + i + ": {prior: {distribution: log-normal, median: " + Math.pow(1.3, -i)
                        + ", logSd: 0.3}}")
                .collect(Collectors.joining(", "));
        String sum =
                IntStream.range(0, count).mapToObj(i -> "exp(-k" + i + " * t)").collect(Collectors.joining(" + "));
        return Models.of(
                "{parameters: {" + parameters + "}, observables: {y: {value: " + sum + ", error: {sd: 0.02}}}}");
    }

    /** The patient is the nominal one, seen every other day with noise. */
    private static void compare(String name, Model model, int steps) {
        List<Double> times = IntStream.range(1, 15).mapToObj(i -> 2.0 * i).toList();
        SplittableRandom random = Streams.of(1, "noise");
        var measurements = new ArrayList<Measurement>();
        model.simulate(Map.of(), Course.NONE, times, null).observables().forEach((observable, values) -> {
            for (int i = 0; i < times.size(); i++) {
                measurements.add(Measurement.of(
                        times.get(i),
                        observable,
                        values.get(i) + model.observable(observable).sdOf(0) * Streams.normal(random)));
            }
        });
        Target target = new PosteriorSampler(model, 1).target(new Subject("p", null, Course.NONE, measurements));
        byte[] start =
                AdaptiveMetropolis.start(target, 1, Workers.of(1)).orElseThrow().encode();
        new AdaptiveMetropolis(target, Chains.decode(start).orElseThrow()).advanceTo(steps / 4, Workers.of(1));
        for (boolean curved : new boolean[] {false, true}) {
            Chains chains = Chains.decode(start).orElseThrow();
            long began = System.nanoTime();
            new AdaptiveMetropolis(
                            target,
                            chains,
                            curved ? AdaptiveMetropolis.Proposals.CURVED : AdaptiveMetropolis.Proposals.PLAIN)
                    .advanceTo(steps, Workers.of(1));
            double seconds = (System.nanoTime() - began) / 1e9;
            double[][][] points = chains.points();
            int dimension = model.space().dimension();
            double[] sizes = IntStream.range(0, dimension)
                    .mapToDouble(j -> Mixing.of(Arrays.stream(points)
                                    .map(chain -> Arrays.stream(chain)
                                            .mapToDouble(x -> x[j])
                                            .toArray())
                                    .toArray(double[][]::new))
                            .orElseThrow()
                            .effectiveSampleSize())
                    .sorted()
                    .toArray();
            double travel = Arrays.stream(points)
                    .flatMapToDouble(chain -> IntStream.range(0, dimension)
                            .mapToDouble(
                                    j -> Math.pow((chain[chain.length - 1][j] - chain[0][j]) / chains.spreads[j], 2)))
                    .average()
                    .orElseThrow();
            System.out.printf(
                    Locale.ROOT,
                    "%s, %s: %.1f s, median effective size %.0f (%.1f a second), squared travel in the latter half %.3f prior variances (%.4f a second)%n",
                    name,
                    curved ? "ours" : "plain",
                    seconds,
                    sizes[dimension / 2],
                    sizes[dimension / 2] / seconds,
                    travel,
                    travel / seconds);
        }
    }
}
