package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.parallel.Workers;
import dev.priory.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClosedFormTest {
    private static final Workers WORKERS = Workers.allCores();

    private static double[][] logs(double[]... rows) {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).map(Math::log).toArray())
                .toArray(double[][]::new);
    }

    private static LikelihoodMatrix matrix(double[]... rows) {
        var matrix = LikelihoodMatrix.allocate(rows.length, rows[0].length, Precision.DOUBLE);
        double[][] logs = logs(rows);
        IntStream.range(0, rows.length).forEach(m -> matrix.setLogRow(m, logs[m]));
        return matrix;
    }

    private static Information channel(double[]... rows) {
        return Information.of(List.of(Channel.of(logs(rows), WORKERS)));
    }

    private static double[] of(double... values) {
        return values;
    }

    @Test
    void separableMixtureGetsTheShareOfEachRow() {
        var mixture = new Mixture(matrix(of(2, 0, 0, 0), of(0, 3, 0, 0), of(0, 0, 5, 0)), of(1, 3, 4));
        double expected = Math.log(2 / 8.0) + 3 * Math.log(9 / 8.0) + 4 * Math.log(2.5);

        for (WeightFit fit : List.of(
                Npmle.solve(mixture, of(0, 0, 0, 1), 1e-10, 100, WORKERS),
                EmIteration.run(mixture, mixture.equalWeights(), 1, WORKERS))) {
            assertThat(fit.weights()).containsExactly(of(1 / 8.0, 3 / 8.0, 0.5, 0), within(1e-9));
            assertThat(fit.logLikelihood()).isCloseTo(expected, within(1e-9));
            assertThat(fit.gap()).isLessThan(1e-10);
        }
    }

    @Test
    void binarySymmetricChannelReachesItsCapacity() {
        WeightFit fit = ReferencePrior.solve(channel(of(0.9, 0.1), of(0.1, 0.9)), of(1, 0), 1e-10, 100, WORKERS);

        assertThat(fit.weights()).containsExactly(of(0.5, 0.5), within(1e-9));
        assertThat(fit.information()).isCloseTo(Math.log(2) + 0.9 * Math.log(0.9) + 0.1 * Math.log(0.1), within(1e-12));
    }

    @Test
    void zChannelReachesItsCapacity() {
        // Under equal weights the first output is three times as likely as the second, so it is drawn three times.
        Information z = channel(of(1, 0.5), of(1, 0.5), of(1, 0.5), of(0, 0.5));

        for (WeightFit fit : List.of(
                ReferencePrior.solve(z, of(1, 0), 1e-10, 100, WORKERS), ReferencePrior.steps(z, 200, WORKERS))) {
            assertThat(fit.weights()).containsExactly(of(0.6, 0.4), within(1e-8));
            assertThat(fit.information()).isCloseTo(Math.log(1.25), within(1e-12));
        }
    }

    @Test
    void penaltyOfANoiselessChannelIsTheEntropy() {
        // The slope of 3 log w + log(1 - w) + gamma H(w) is zero at w = 2/3 for this gamma.
        double gamma = 1.5 / Math.log(2);
        var mixture = new Mixture(matrix(of(1, 0), of(0, 1)), of(3, 1));
        Information noiseless = channel(of(1, 0), of(0, 1));

        for (WeightFit fit : List.of(
                Mple.solve(mixture, noiseless, gamma, of(0, 1), 1e-10, 100, WORKERS),
                Mple.steps(mixture, noiseless, gamma, 1, WORKERS))) {
            assertThat(fit.weights()).containsExactly(of(2 / 3.0, 1 / 3.0), within(1e-9));
        }
    }

    @Test
    void tacksReachThePublishedOptimum() throws IOException {
        double[][] rows = Files.readAllLines(SharedData.file("weights/tacks_L.csv")).stream()
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
        double[] counts = Files.readAllLines(SharedData.file("weights/tacks_w.csv")).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
        var mixture = new Mixture(matrix(rows), counts);

        WeightFit fit = Npmle.solve(mixture, mixture.equalWeights(), 1e-9, 100, WORKERS);

        assertThat(fit.ending()).isEqualTo(WeightFit.Ending.CONVERGED);
        assertThat(-fit.logLikelihood()).isCloseTo(2.00086157, within(1e-8));
    }
}
