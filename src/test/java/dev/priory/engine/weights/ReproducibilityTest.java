package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.Problems.Space;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

@Slow
class ReproducibilityTest {
    /** Solves problems that are large enough to be cut into slices, with every solver. */
    private static List<WeightFit> fits(Workers workers) {
        var fits = new ArrayList<WeightFit>();
        Space space = Space.cloud(700, 2, 0.25, 1);
        Information information = space.information(2, 400, 2);
        for (Precision precision : Precision.values()) {
            var mixture = Mixture.of(space.cohort(1_500, 1, precision, 3));
            fits.add(EmIteration.run(mixture, mixture.equalWeights(), 5, workers));
            fits.add(Npmle.solve(mixture, mixture.equalWeights(), 1e-8, 100, workers));
            fits.add(Mple.steps(mixture, information, 200, 5, workers));
            fits.add(Mple.solve(mixture, information, 200, mixture.equalWeights(), 1e-8, 100, workers));
        }
        fits.add(ReferencePrior.solve(information, Weights.ones(space.nodes()), 1e-8, 100, workers));
        return fits;
    }

    /** Prints the kernels, a hash of the weights' bits, and each fit's likelihood. */
    public static void main(String[] arguments) {
        System.out.println(Kernels.BEST.getClass().getSimpleName());
        List<WeightFit> fits = fits(Workers.allCores());
        System.out.println(hash(fits));
        fits.forEach(fit -> System.out.println(fit.logLikelihood()));
    }

    private static int hash(List<WeightFit> fits) {
        return Arrays.deepHashCode(fits.stream().map(WeightFit::weights).toArray());
    }

    private static List<String> inFreshJvm(String... options) throws IOException, InterruptedException {
        var command = new ArrayList<String>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), ReproducibilityTest.class.getName()));
        var builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().remove("JDK_JAVA_OPTIONS");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).isZero();
        return output.lines().toList();
    }

    @Test
    void bitsDependOnNeitherThreadsNorCompilation() throws IOException, InterruptedException {
        List<WeightFit> alone = fits(Workers.of(1));

        assertThat(fits(Workers.of(2))).usingRecursiveComparison().isEqualTo(alone);
        assertThat(fits(Workers.of(7))).usingRecursiveComparison().isEqualTo(alone);
        assertThat(inFreshJvm("--add-modules=jdk.incubator.vector"))
                .startsWith("VectorKernels", Integer.toString(hash(alone)));
    }

    @Test
    void plainLoopsGiveTheSameFitsWithoutTheVectorModule() throws IOException, InterruptedException {
        double[] expected = fits(Workers.allCores()).stream()
                .mapToDouble(WeightFit::logLikelihood)
                .toArray();

        List<String> lines = inFreshJvm();

        assertThat(lines).startsWith("PlainKernels");
        // A gap of 1e-8 for each of 1,500 patients.
        assertThat(lines.stream().skip(2).mapToDouble(Double::parseDouble).toArray())
                .containsExactly(expected, within(1.5e-5));
    }
}
