package dev.priory.engine.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.numerics.StandardNormal;
import dev.priory.testing.Models;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParameterSpaceTest {
    /** 1.959964 and 0.674490 are the standard normal's quantiles at 0.975 and 0.75. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uniform, min: 1, max: 50 | 1 | 50
            log-uniform, min: 0.01, max: 100 | 0.75 | 10
            normal, mean: 10, sd: 2 | 0.975 | 13.919928
            normal, mean: 0, sd: 1, min: 0 | 0.5 | 0.674490
            log-normal, median: 3, logSd: 0.5 | 0.975 | 7.993225
            log-normal, median: 1, logSd: 1, max: 1 | 0.5 | 0.509416
            """)
    void quantilesMatchTheTables(String prior, double p, double expected) {
        ParameterSpace space = Models.of(
                        "{parameters: {a: {prior: {distribution: " + prior + "}}}, observables: {a: {value: a}}}")
                .space();

        assertThat(space.fromUnitCube(new double[] {p})[0]).isCloseTo(expected, within(2e-6));
        assertThat(space.shareBelow(0, expected).orElseThrow()).isCloseTo(p, within(2e-6));
        assertThat(space.nominal()).isEqualTo(space.fromUnitCube(new double[] {0.5}));
        assertThat(space.fromUnitCube(new double[] {0})[0]).isFinite();
    }

    @Test
    void aMixtureKeepsItsComponentsTogether() {
        ParameterSpace space = Models.of("""
                parameters:
                  a: {prior: {distribution: mixture, group: g}}
                  b: {prior: {distribution: mixture, group: g, min: 0}}
                mixtures:
                  g:
                    parameters: [a, b]
                    sd: [1, 1]
                    components: [{weight: 3, mean: [-10, 0]}, {mean: [10, 50], sd: [1, 2]}]
                observables: {a: {value: a}}
                """).space();
        var sobol = new SobolSequenceGenerator(2);
        sobol.nextVector();

        Map<Boolean, double[]> b = new HashMap<>();
        List<double[]> nodes = Stream.generate(() -> space.fromUnitCube(sobol.nextVector()))
                .limit(4095)
                .toList();
        Stream.of(true, false)
                .forEach(low -> b.put(
                        low,
                        nodes.stream()
                                .filter(x -> (x[0] < 0) == low)
                                .mapToDouble(x -> x[1])
                                .toArray()));

        assertThat(b.get(true).length / 4095.0).isCloseTo(0.75, within(0.001));
        assertThat(StatUtils.mean(b.get(true))).isCloseTo(Math.sqrt(2 / Math.PI), within(0.005));
        assertThat(StatUtils.mean(b.get(false))).isCloseTo(50, within(0.02));
        assertThat(StatUtils.variance(b.get(false))).isCloseTo(4, within(0.1));
    }

    @Test
    void theNormalTailHasALogarithmFarOut() {
        assertThat(StandardNormal.logCdf(-10)).isCloseTo(-53.23128515051247, within(1e-9));
        assertThat(StandardNormal.logCdf(-25)).isCloseTo(StandardNormal.logCdf(-25 + 1e-12), within(1e-9));
        assertThat(StandardNormal.logCdf(-40)).isCloseTo(-804.6084420137538, within(1e-9));
    }

    @Test
    void densityIsTheInverseOfTheVolumeThatTheQuantilesSpread() {
        ParameterSpace space = Models.of("""
                parameters:
                  a: {prior: {distribution: uniform, min: 1, max: 5}}
                  b: {prior: {distribution: log-uniform, min: 0.1, max: 30}}
                  c: {prior: {distribution: normal, mean: 1, sd: 2, min: 0}}
                  d: {prior: {distribution: log-normal, median: 3, logSd: 0.5, max: 4}}
                  e: {prior: {distribution: mixture, group: g, min: 0}}
                  f: {prior: {distribution: mixture, group: g}}
                mixtures:
                  g:
                    parameters: [e, f]
                    components: [{mean: [0, 1], sd: [1, 2]}, {weight: 3, mean: [2, -1], sd: [0.5, 1]}]
                observables:
                  y: {value: a}
                """).space();
        double[] u = {0.3, 0.8, 0.1, 0.6, 0.25, 0.7};
        double[] node = space.fromUnitCube(u);
        // The map is triangular, so its determinant is the product of these slopes.
        double logVolume = 0;
        for (int i = 0; i < u.length; i++) {
            double[] moved = u.clone();
            moved[i] += 1e-6;
            logVolume += Math.log((space.fromUnitCube(moved)[i] - node[i]) / 1e-6);
        }

        assertThat(space.logDensity(node)).isCloseTo(-logVolume, within(1e-4));
        for (double outside : new double[] {-0.1, Double.NaN, Double.POSITIVE_INFINITY}) {
            node[4] = outside;
            assertThat(space.logDensity(node)).isEqualTo(Double.NEGATIVE_INFINITY);
        }
    }
}
