package dev.priory.engine.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TabledPowerTest {
    @ParameterizedTest
    @ValueSource(doubles = {-7.999, -1.3, -1e-3, 0.25, 0.75, 1.5, 3.68896, 7.999})
    void agreesWithTheLibraryInsideItsTablesAndBeyond(double exponent) {
        var power = new TabledPower(exponent);

        double worst = new Random(1)
                .doubles(200_000, -70, 70)
                .map(octave -> Math.pow(2, octave))
                .map(x -> Math.abs(power.of(x) / StrictMath.pow(x, exponent) - 1))
                .max()
                .orElseThrow();

        assertThat(worst).isLessThan(1e-15);
        for (double x : new double[] {0, -0.0, 1, -2, Double.MIN_VALUE, Double.POSITIVE_INFINITY, Double.NaN}) {
            assertThat(Double.valueOf(power.of(x))).isEqualTo(Double.valueOf(Math.pow(x, exponent)));
        }
    }

    @Test
    void onlyModerateFixedExponentsOfWhatVariesGetATable() {
        var graph = new Graph();
        Term x = graph.variable();
        Term p = graph.variable();
        List<Term> powers = List.of(
                graph.apply(Op.POWER, x, graph.constant(1.3)),
                graph.apply(Op.POWER, x, graph.constant(8.5)),
                graph.apply(Op.POWER, x, p),
                graph.apply(Op.POWER, p, graph.constant(1.3)));

        assertThat(graph.withTabledPowers(powers, List.of(x)))
                .extracting(Term::op)
                .containsExactly(Op.TABLED_POWER, Op.POWER, Op.POWER, Op.POWER);
    }
}
