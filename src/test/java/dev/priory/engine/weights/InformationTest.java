package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class InformationTest {
    private static final Workers WORKERS = Workers.of(1);
    private static final double NEVER = Double.NEGATIVE_INFINITY;

    private static Channel channel(double[]... rows) {
        return Channel.of(rows, WORKERS);
    }

    @Test
    void normalChannelGivesHalfTheLogOfTheVarianceRatio() {
        var space = Problems.Space.line(200, 0.5);
        double[] normal = Arrays.stream(space.coordinates()[0])
                .map(x -> Math.exp(-x * x / 2))
                .toArray();

        // Over seeds, the estimate from 4,000 draws has a standard deviation below 0.01.
        assertThat(space.information(2, 2_000, 1).value(normal, WORKERS))
                .isCloseTo(0.5 * Math.log(1 + 1 / 0.25), within(0.03));
    }

    @Test
    void gradientMatchesDifferences() {
        Information information = Problems.Space.line(30, 0.5).information(3, 40, 1);
        double[] weights =
                Weights.normalise(new SplittableRandom(1).doubles(30, 0.5, 1).toArray());
        double[] up = weights.clone();
        double[] down = weights.clone();
        up[4] += 1e-6;
        up[17] -= 1e-6;
        down[4] -= 1e-6;
        down[17] += 1e-6;

        double[] gradient = information.gradient(weights, WORKERS);

        assertThat((information.value(up, WORKERS) - information.value(down, WORKERS)) / 2e-6)
                .isCloseTo(gradient[4] - gradient[17], within(1e-8));
    }

    @Test
    void designsAreAveragedByTheirShares() {
        Channel noiseless = channel(new double[] {0, NEVER}, new double[] {NEVER, 0});
        Channel useless = channel(new double[] {-3, -3});

        assertThat(Information.of(List.of(noiseless, useless), new double[] {1, 3})
                        .value(new double[] {1, 1}, WORKERS))
                .isCloseTo(Math.log(2) / 4, within(1e-14));
    }

    @Test
    void failedNodesGetNoWeight() {
        Information information = Information.of(List.of(channel(
                new double[] {0, NEVER, NEVER}, new double[] {NEVER, NEVER, NEVER}, new double[] {NEVER, NEVER, 0})));

        for (WeightFit fit : List.of(
                ReferencePrior.solve(information, new double[] {0, 1, 0}, 1e-9, 50, WORKERS),
                ReferencePrior.steps(information, 1, WORKERS))) {
            assertThat(fit.weights()).containsExactly(new double[] {0.5, 0, 0.5}, within(1e-12));
            assertThat(fit.information()).isCloseTo(Math.log(2), within(1e-14));
        }
    }

    @Test
    void badTablesAreRefused() {
        assertThatThrownBy(() -> channel(new double[] {0, Double.NaN})).hasMessageContaining("NaN");
        assertThatThrownBy(() -> channel(new double[] {NEVER, NEVER})).hasMessageContaining("some node can produce");
        assertThatThrownBy(() -> Information.of(List.of(channel(new double[2]), channel(new double[3]))))
                .hasMessageContaining("2 values, not 3");
    }
}
