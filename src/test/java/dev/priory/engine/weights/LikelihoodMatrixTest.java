package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.parallel.Workers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LikelihoodMatrixTest {
    private static final Workers WORKERS = Workers.of(1);
    private static final double NEVER = Double.NEGATIVE_INFINITY;

    @ParameterizedTest
    @EnumSource
    void rowsAreShiftedAndKeepTheirRange(Precision precision) {
        var matrix = Problems.matrix(new double[][] {{-1_000, -1_001, -1_590, -1_700, NEVER}}, precision);

        assertThat(matrix.shift(0)).isEqualTo(-1_000);
        assertThat(matrix.get(0, 0)).isOne();
        assertThat(matrix.get(0, 1) / Math.exp(-1)).isCloseTo(1, within(1.2e-7));
        assertThat(matrix.get(0, 2) / Math.exp(-590)).isCloseTo(1, within(1.2e-7));
        assertThat(matrix.get(0, 3)).isZero();
        assertThat(matrix.logMarginals(new double[] {0, 0, 0.5, 0.5, 0}, WORKERS))
                .containsExactly(new double[] {-1_590 - Math.log(2)}, within(1.2e-7));
        assertThat(matrix.logMarginals(new double[] {0, 0, 0, 0, 1}, WORKERS)).containsExactly(NEVER);
    }

    @ParameterizedTest
    @CsvSource({
        "DOUBLE, 0.01, 3",
        "DOUBLE, 1, 3",
        "DOUBLE, 0.1, 400",
        "SINGLE, 0.01, 400",
        "SINGLE, 1, 3",
        "SINGLE, 1, 400"
    })
    void productsMatchTheEntriesInEveryStorage(Precision precision, double sd, int support) {
        var matrix = Problems.Space.cloud(403, 1, sd, 1).cohort(31, 1, precision, 1);
        var random = new SplittableRandom(1);
        double[] w = new double[403];
        random.ints(support, 0, 403).forEach(k -> w[k] = random.nextDouble());
        double[] r = random.doubles(31, -1, 1).toArray();
        double[] f = new double[31];
        double[] d = new double[403];
        for (int m = 0; m < 31; m++) {
            for (int k = 0; k < 403; k++) {
                f[m] += matrix.get(m, k) * w[k];
                d[k] += matrix.get(m, k) * r[m];
            }
        }

        assertThat(matrix.multiply(w, WORKERS)).containsExactly(f, within(1e-12));
        assertThat(matrix.multiplyTransposed(r, WORKERS)).containsExactly(d, within(1e-12));
    }

    @Test
    void fixedPointRunsOnAnyOperator() {
        record Unfused(LikelihoodMatrix matrix, int rows, int columns) implements LikelihoodOperator {
            @Override
            public double[] multiply(double[] weights, Workers workers) {
                return matrix.multiply(weights, workers);
            }

            @Override
            public double[] multiplyTransposed(double[] rowFactors, Workers workers) {
                return matrix.multiplyTransposed(rowFactors, workers);
            }
        }
        var mixture = Mixture.of(Problems.Space.line(50, 0.5).cohort(30, 1, Precision.DOUBLE, 1));

        var iteration = EmIteration.from(new Unfused(mixture.matrix(), 30, 50), Weights.ones(30), Weights.ones(50));

        assertThat(iteration.advance(7, WORKERS).weights())
                .containsExactly(
                        EmIteration.run(mixture, Weights.ones(50), 7, WORKERS).weights(), within(1e-14));
    }

    @Test
    void rowsThatNoAllowedNodeFitsAreCountedAndLeftOut() {
        var matrix = Problems.matrix(
                new double[][] {{0, -590, NEVER}, {0, NEVER, -590}, {0, -900, NEVER}}, Precision.SINGLE);
        var mixture = new Mixture(matrix, new double[] {1, 3, 5}, new boolean[] {false, true, true});

        for (WeightFit fit : List.of(
                Npmle.solve(mixture, new double[] {1, 0, 0}, 1e-9, 50, WORKERS),
                EmIteration.run(mixture, mixture.equalWeights(), 2, WORKERS))) {
            assertThat(fit.weights()).containsExactly(new double[] {0, 0.25, 0.75}, within(1e-9));
            assertThat(fit.unexplainedRows()).isOne();
            assertThat(fit.logLikelihood()).isEqualTo(NEVER);
            assertThat(fit.gap()).isLessThan(1e-9);
        }
    }

    @Test
    void badInputNamesItsCause() {
        var matrix = LikelihoodMatrix.allocate(2, 2, Precision.DOUBLE);
        matrix.setLogRow(0, new double[] {0, 0});
        var mixture = Mixture.of(matrix);

        assertThatThrownBy(() -> matrix.setLogRow(1, new double[] {NEVER, NEVER}))
                .hasMessage("row 1 has likelihood zero at every node");
        assertThatThrownBy(() -> matrix.setLogRow(1, new double[] {0, Double.NaN}))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() -> matrix.setLogRow(1, new double[3])).hasMessageContaining("2 values, not 3");
        assertThatThrownBy(() -> Npmle.solve(mixture, new double[] {1, 1}, 1e-6, 9, WORKERS))
                .hasMessageContaining("row 1 of the likelihood matrix was never set");
        assertThatThrownBy(() -> new Mixture(matrix, new double[] {1, -1})).hasMessageContaining("not negative");
        assertThatThrownBy(() -> new Mixture(matrix, new double[2])).hasMessageContaining("above 0");
        assertThatThrownBy(() -> EmIteration.from(mixture, new double[] {1, Double.NaN}))
                .hasMessageContaining("start");
    }

    @Test
    void solversStopOnRequest() {
        var mixture = Mixture.of(Problems.Space.line(50, 0.5).cohort(30, 1, Precision.DOUBLE, 1));
        var polls = new AtomicInteger();
        var workers = new Workers(1, () -> polls.incrementAndGet() % 15 == 0);

        assertThatThrownBy(() -> Npmle.solve(mixture, mixture.equalWeights(), 1e-9, 99, workers))
                .isInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> EmIteration.run(mixture, mixture.equalWeights(), 99, workers))
                .isInstanceOf(CancellationException.class);
    }
}
