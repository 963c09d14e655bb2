package dev.priory.bench;

import dev.priory.engine.ode.Equations;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Builds and runs bench/ode/cvode.c. */
final class Cvode {
    /** The outputs are by parameter set, then day, then observable. */
    record Solved(double millisPerSolve, double[][] outputs) {}

    private static final Path FOLDER = Path.of("target", "bench-ode");

    private final double[][] sets;

    Cvode(Equations equations, double[][] sets, int days) throws IOException, InterruptedException {
        this.sets = sets;
        Files.createDirectories(FOLDER);
        Files.writeString(FOLDER.resolve("model.h"), CModel.header(equations, sets[0].length, sets.length, days));
        execute(
                "gcc",
                "-O3",
                "-march=native",
                "-I" + FOLDER,
                "-I/usr/include/suitesparse",
                "bench/ode/cvode.c",
                "-o",
                FOLDER + "/cvode",
                "-lsundials_cvode",
                "-lsundials_nvecserial",
                "-lsundials_sunmatrixsparse",
                "-lsundials_sunlinsolklu",
                "-lm");
    }

    Solved solve(double relativeTolerance, double[] absoluteTolerances) throws IOException, InterruptedException {
        var input = ByteBuffer.allocate(Double.BYTES * (absoluteTolerances.length + sets.length * sets[0].length))
                .order(ByteOrder.nativeOrder());
        DoubleBuffer numbers = input.asDoubleBuffer().put(absoluteTolerances);
        Arrays.stream(sets).forEach(numbers::put);
        Files.write(FOLDER.resolve("input"), input.array());
        execute(FOLDER + "/cvode", FOLDER + "/input", FOLDER + "/output", Double.toString(relativeTolerance));
        DoubleBuffer output = ByteBuffer.wrap(Files.readAllBytes(FOLDER.resolve("output")))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        double seconds = output.get();
        double[][] outputs = new double[sets.length][output.remaining() / sets.length];
        Arrays.stream(outputs).forEach(output::get);
        return new Solved(1e3 * seconds / sets.length, outputs);
    }

    private static void execute(String... command) throws IOException, InterruptedException {
        if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
            throw new IOException("failed: " + String.join(" ", command));
        }
    }
}
