package dev.priory.engine.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BucketSortTest {
    @Test
    void itOrdersValuesOfAnySpreadAsComparingDoes() {
        var random = new SplittableRandom(1);
        List<DoubleSupplier> kinds = List.of(
                random::nextDouble,
                () -> Streams.normal(random),
                () -> Math.exp(100 * Streams.normal(random)) * (random.nextInt(3) - 1.0) + 0.0,
                () -> random.nextInt(3),
                () -> random.nextInt(100) == 0 ? Double.NaN : 7,
                () -> random.nextInt(50) == 0 ? Double.NEGATIVE_INFINITY : 5 + 1e-4 * random.nextInt(1_000));
        for (DoubleSupplier kind : kinds) {
            for (int count : new int[] {0, 1, 25, 5_000}) {
                double[] values = DoubleStream.generate(kind).limit(count).toArray();

                assertThat(Vectors.order(values))
                        .isEqualTo(IntStream.range(0, count)
                                .filter(i -> !Double.isNaN(values[i]))
                                .boxed()
                                .sorted(Comparator.comparingDouble(i -> values[i]))
                                .mapToInt(i -> i)
                                .toArray());
            }
        }
    }
}
