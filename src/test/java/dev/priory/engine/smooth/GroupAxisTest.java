package dev.priory.engine.smooth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class GroupAxisTest {
    /** A fifth of the points lie 2 along the diagonal, and the others -0.5, which leaves no variance within the groups along it. */
    @Test
    void itFindsGroupsThatNoStartPointsAt() {
        double[] diagonal = {0.6, 0.8, 0};
        double[][] points = UnitCube.normals(3, 400, Streams.of(1, "points"));
        Arrays.setAll(
                points,
                i -> Vectors.plus(points[i], (i % 5 == 0 ? 2 : -0.5) - Vectors.dot(points[i], diagonal), diagonal));

        assertThat(Math.abs(Vectors.dot(
                        GroupAxis.of(points, List.of(Matrices.identity(3))).direction(), diagonal)))
                .isGreaterThan(0.99);
    }
}
