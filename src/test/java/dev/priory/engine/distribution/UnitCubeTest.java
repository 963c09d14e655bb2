package dev.priory.engine.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.testing.Models;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnitCubeTest {
    @Test
    void aGridIncludesTheBoundsAndStopsShortOfOpenEndsAndFarTails() {
        ParameterSpace space = Models.of("""
                parameters: {a: {prior: {distribution: log-uniform, min: 1, max: 100}}, b: {prior: {distribution: normal, mean: 0, sd: 1, min: -7}}}
                observables: {y: {value: a + b}}
                """).space();

        double[][] nodes = UnitCube.toNodes(space, UnitCube.grid(space, UnitCube.pointsPerAxis(15, 2)), Workers.of(1));

        assertThat(Arrays.stream(nodes).mapToDouble(x -> x[0]).distinct().toArray())
                .containsExactly(new double[] {1, 10, 100}, within(1e-12));
        assertThat(Arrays.stream(nodes).mapToDouble(x -> x[1]).distinct().toArray())
                .containsExactly(new double[] {-0.967422, 0, 0.967422}, within(1e-6));
        assertThat(nodes.length).isEqualTo(9);
    }

    @Test
    void shiftedSobolPointsStillFillEveryCellOnce() {
        double[][] points = UnitCube.sobol(2, 256, Streams.of(7, "sobol"));

        assertThat(Arrays.stream(points).map(u -> List.of((int) (16 * u[0]), (int) (16 * u[1]))))
                .doesNotHaveDuplicates();
        assertThat(points[0]).isNotEqualTo(UnitCube.sobol(2, 1, Streams.of(8, "sobol"))[0]);
    }
}
