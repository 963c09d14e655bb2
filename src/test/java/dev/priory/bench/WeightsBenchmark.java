package dev.priory.bench;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Npmle;
import dev.priory.engine.weights.Precision;
import dev.priory.engine.weights.Problems;
import dev.priory.engine.weights.Problems.Space;
import dev.priory.engine.weights.WeightFit;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Times the NPMLE solver beside mixsqp. Both start from equal weights with the matrix in memory, and one function measures
 * both gaps. Doubt goes to mixsqp: its time is its fastest call and its gap its smallest, while our time is a median.
 */
public final class WeightsBenchmark {
    private static final double TOLERANCE = 1e-6;
    private static final double SECONDS_TO_WARM_UP = 2;
    private static final double SECONDS_TO_MEASURE = 1;
    private static final Workers WORKERS = Workers.allCores();

    /** {@code emSteps} is the number of EM steps with which mixsqp was fastest on this shape. */
    private record Shape(String name, int patients, Space space, int emSteps) {}

    private record Result(double seconds, double gap, int threads) {}

    private WeightsBenchmark() {}

    /** The one argument is the R script that runs mixsqp. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<Shape> shapes = List.of(
                new Shape("300 x 200", 300, Space.line(200, 0.5), 50),
                new Shape("100,000 x 200", 100_000, Space.line(200, 0.5), 4),
                new Shape("20,000 x 500, peaked", 20_000, Space.line(500, 0.02), 100),
                new Shape("1,000 x 1,000", 1_000, Space.cloud(1_000, 2, 0.5, 1), 500));
        System.out.printf(
                "%-22s %10s %8s %8s %10s %10s %8s %7s%n",
                "", "mixsqp ms", "threads", "gap", "first ms", "Priory ms", "gap", "ratio");
        double smallest = Double.POSITIVE_INFINITY;
        for (Shape shape : shapes) {
            var mixture = Mixture.of(shape.space().cohort(shape.patients(), 1, Precision.DOUBLE, 1));
            Result peer = mixsqp(arguments[0], mixture, shape.emSteps());
            double tolerance = Math.min(TOLERANCE, peer.gap());
            double first = seconds(() -> solve(mixture, tolerance));
            Result ours = priory(mixture, tolerance);
            if (!(ours.gap() <= tolerance)) {
                throw new IllegalStateException(shape.name() + ": " + ours + " is short of " + peer);
            }
            double ratio = peer.seconds() / ours.seconds();
            smallest = Math.min(smallest, ratio);
            System.out.printf(
                    Locale.ROOT,
                    "%-22s %10.1f %8d %8.1e %10.0f %10.2f %8.1e %7.1f%n",
                    shape.name(),
                    1e3 * peer.seconds(),
                    peer.threads(),
                    peer.gap(),
                    1e3 * first,
                    1e3 * ours.seconds(),
                    ours.gap(),
                    ratio);
        }
        System.out.printf(Locale.ROOT, "ratio=%.1f%n", smallest);
    }

    private static WeightFit solve(Mixture mixture, double tolerance) {
        return Npmle.solve(mixture, mixture.equalWeights(), tolerance, 200, WORKERS);
    }

    private static Result priory(Mixture mixture, double tolerance) {
        medianSeconds(() -> solve(mixture, tolerance), SECONDS_TO_WARM_UP);
        double seconds = medianSeconds(() -> solve(mixture, tolerance), SECONDS_TO_MEASURE);
        return new Result(
                seconds, Problems.gap(mixture, solve(mixture, tolerance).weights()), WORKERS.threads());
    }

    private static double seconds(Runnable solve) {
        long start = System.nanoTime();
        solve.run();
        return (System.nanoTime() - start) / 1e9;
    }

    private static double medianSeconds(Runnable solve, double budget) {
        var seconds = new ArrayList<Double>();
        double spent = 0;
        while (spent < budget) {
            double taken = seconds(solve);
            seconds.add(taken);
            spent += taken;
        }
        Collections.sort(seconds);
        return seconds.get(seconds.size() / 2);
    }

    /** Runs with one OpenBLAS thread and with all cores, as either can be the faster. */
    private static Result mixsqp(String script, Mixture mixture, int emSteps) throws IOException, InterruptedException {
        LikelihoodMatrix matrix = mixture.matrix();
        Path file = Files.createTempFile("priory-likelihoods", ".bin");
        try {
            write(matrix, file);
            var command = new ProcessBuilder(
                            Stream.of("Rscript", script, file, matrix.rows(), matrix.columns(), emSteps)
                                    .map(String::valueOf)
                                    .toList())
                    .redirectError(ProcessBuilder.Redirect.INHERIT);
            Result single = run(command, 1, mixture);
            Result all = run(command, WORKERS.threads(), mixture);
            Result faster = single.seconds() < all.seconds() ? single : all;
            return new Result(faster.seconds(), Math.min(single.gap(), all.gap()), faster.threads());
        } finally {
            Files.delete(file);
        }
    }

    private static Result run(ProcessBuilder command, int threads, Mixture mixture)
            throws IOException, InterruptedException {
        command.environment().put("OPENBLAS_NUM_THREADS", Integer.toString(threads));
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("mixsqp failed with exit code " + process.exitValue());
        }
        double[] numbers = output.lines().mapToDouble(Double::parseDouble).toArray();
        return new Result(numbers[0], Problems.gap(mixture, Arrays.copyOfRange(numbers, 1, numbers.length)), threads);
    }

    private static void write(LikelihoodMatrix matrix, Path file) throws IOException {
        try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int m = 0; m < matrix.rows(); m++) {
                for (int k = 0; k < matrix.columns(); k++) {
                    out.writeDouble(matrix.get(m, k));
                }
            }
        }
    }
}
