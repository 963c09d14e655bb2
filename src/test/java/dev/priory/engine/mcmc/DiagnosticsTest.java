package dev.priory.engine.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.numerics.Streams;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
    /** Stationary autoregressive chains with variance 1. */
    private static double[][] chains(double correlation, int length) {
        SplittableRandom random = Streams.of(1, "chains");
        double[][] chains = new double[4][length];
        for (double[] chain : chains) {
            chain[0] = Streams.normal(random);
            for (int i = 1; i < length; i++) {
                chain[i] =
                        correlation * chain[i - 1] + Math.sqrt(1 - correlation * correlation) * Streams.normal(random);
            }
        }
        return chains;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 0.9})
    void theEffectiveSizeOfAnAutoregressionMatchesItsClosedFormWhateverTheScale(double correlation) {
        double[][] chains = chains(correlation, 20_000);

        Mixing mixing = Mixing.of(chains).orElseThrow();

        assertThat(mixing.effectiveSampleSize())
                .isCloseTo(80_000 * (1 - correlation) / (1 + correlation), withinPercentage(12));
        assertThat(mixing.rHat()).isCloseTo(1, within(0.005));
        double[][] heavyTailed = Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(x -> Math.exp(5 * x)).toArray())
                .toArray(double[][]::new);
        assertThat(Mixing.of(heavyTailed).orElseThrow().effectiveSampleSize()).isEqualTo(mixing.effectiveSampleSize());
    }

    @Test
    void rHatSeesAShiftAScaleAndADrift() {
        double[][] shifted = chains(0, 5_000);
        double[][] scaled = chains(0, 5_000);
        double[][] drifting = chains(0, 5_000);
        for (int i = 0; i < 5_000; i++) {
            shifted[0][i] += 1;
            scaled[0][i] *= 3;
            for (double[] chain : drifting) {
                chain[i] += i / 2_500.0;
            }
        }

        // Two of eight half chains lie 1 apart from the rest, so the variance of their means is 3 / 14.
        assertThat(Mixing.of(shifted).orElseThrow().rHat()).isCloseTo(Math.sqrt(1 + 3 / 14.0), within(0.015));
        assertThat(Mixing.of(scaled).orElseThrow().rHat()).isGreaterThan(1.1);
        assertThat(Mixing.of(drifting).orElseThrow().rHat()).isGreaterThan(1.1);
    }

    @Test
    void stuckChainsFailAndAConstantHasNoDiagnostics() {
        assertThat(Mixing.of(new double[][] {{1, 1, 1, 1}, {2, 2, 2, 2}})
                        .orElseThrow()
                        .rHat())
                .isInfinite();
        assertThat(Mixing.of(new double[2][4])).isEmpty();
        assertThat(RafteryLewis.runLength(new double[][] {{1, 1, 1, 1}, {2, 2, 2, 2}}))
                .isInfinite();
    }

    /** A draw that is kept with probability r makes a two-state chain that needs (1 + r) / (1 - r) times the draws. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.8})
    void theRunLengthIsRafteryAndLewissMinimumTimesTheDependence(double kept) {
        double[][] chains = chains(0, 100_000);
        SplittableRandom random = Streams.of(2, "repeats");
        for (double[] chain : chains) {
            for (int i = 1; i < chain.length; i++) {
                chain[i] = random.nextDouble() < kept ? chain[i - 1] : chain[i];
            }
        }

        assertThat(RafteryLewis.runLength(chains)).isCloseTo(3_746 * (1 + kept) / (1 - kept), withinPercentage(7));
    }
}
