package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.Problems.Space;
import dev.priory.testing.Slow;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class HardShapesTest {
    private static final Workers WORKERS = Workers.allCores();
    private static final double TOLERANCE = 1e-6;

    /** About twice what these shapes take. A stalled method takes hundreds. */
    private static final int ROUNDS = 40;

    private static WeightFit assertSolved(Mixture mixture, double[] start) {
        WeightFit fit = Npmle.solve(mixture, start, TOLERANCE, ROUNDS, WORKERS);
        assertThat(fit.ending()).isEqualTo(WeightFit.Ending.CONVERGED);
        assertThat(Problems.gap(mixture, fit.weights())).isCloseTo(fit.gap(), within(1e-11));
        return fit;
    }

    private static double[] firstNode(int nodes) {
        double[] start = new double[nodes];
        start[0] = 1;
        return start;
    }

    @Test
    void veryPeakedRowsFromEqualWeightsAndFromOneNode() {
        var mixture = Mixture.of(Space.line(500, 0.02).cohort(20_000, 1, Precision.DOUBLE, 1));

        WeightFit fit = assertSolved(mixture, mixture.equalWeights());

        assertThat(assertSolved(mixture, firstNode(500)).logLikelihood())
                .isCloseTo(fit.logLikelihood(), within(20_000 * TOLERANCE));
    }

    @Test
    void manyPatientsOnFewNodes() {
        var mixture = Mixture.of(Space.line(100, 0.5).cohort(40_000, 1, Precision.SINGLE, 1));

        assertSolved(mixture, mixture.equalWeights());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10})
    void fewPatientsOnManyNodesAndTheirBootstrap(int copies) {
        var mixture = Mixture.of(Space.cloud(20_000, 4, 0.4, 1).cohort(20, copies, Precision.SINGLE, 1));
        double[] counts = new double[20 * copies];
        new SplittableRandom(1).ints(counts.length, 0, counts.length).forEach(m -> counts[m]++);

        WeightFit fit = assertSolved(mixture, mixture.equalWeights());

        assertSolved(new Mixture(mixture.matrix(), counts), fit.weights());
        assertThat(assertSolved(mixture, fit.weights()).iterations()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"3000, 0.003, 1000", "9000, 0.0007, 2600"})
    void wideSupports(int nodes, double sd, int leastSupport) {
        var mixture = Mixture.of(Space.line(nodes, sd).cohort(6_000, 1, Precision.SINGLE, 1));

        WeightFit fit = assertSolved(mixture, mixture.equalWeights());

        assertThat(Weights.support(fit.weights()).length).isGreaterThan(leastSupport);
    }

    @Test
    void nearlyNoiselessChannels() {
        Space space = Space.cloud(5_000, 4, 0.1, 1);
        var mixture = Mixture.of(space.cohort(20, 1, Precision.DOUBLE, 1));
        Information information = space.information(4, 200, 2);
        double[] start = mixture.equalWeights();

        for (double gamma : new double[] {100, 3, 0.01}) {
            WeightFit fit = Mple.solve(mixture, information, gamma, start, TOLERANCE, ROUNDS, WORKERS);

            assertThat(fit.ending()).isEqualTo(WeightFit.Ending.CONVERGED);
            WeightFit stepped = Mple.steps(mixture, information, gamma, 50, WORKERS);
            double lead =
                    fit.logLikelihood() - stepped.logLikelihood() + gamma * (fit.information() - stepped.information());
            assertThat(lead / 20).isBetween(-TOLERANCE, stepped.gap());
            start = fit.weights();
        }
    }

    @Test
    void aSampleOfVeryManyRowsKeepsTheRareOnesAndSavesRounds() {
        var mixture = Mixture.of(Problems.Space.line(100, 0.5).cohort(20_000, 1, Precision.DOUBLE, 1));
        Mixture sample = mixture.sampled(24);
        assertThat(Weights.support(sample.rowWeights()).length).isLessThanOrEqualTo(2_500);
        assertThat(Weights.sum(sample.rowWeights())).isEqualTo(20_000);

        WeightFit fit = Npmle.solve(mixture, mixture.equalWeights(), 1e-6, 200, WORKERS);
        WeightFit direct = Newton.solve(Objective.of(mixture), mixture.equalWeights(), 1e-6, 200, WORKERS);
        assertThat(Problems.gap(mixture, fit.weights())).isLessThan(1e-6);
        assertThat(fit.iterations()).isLessThan(direct.iterations());
    }
}
