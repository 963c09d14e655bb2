package dev.priory.engine.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistogramTest {
    private static final double[] WEIGHTS = Vectors.filled(4_000, 1.0 / 4_000);

    @Test
    void itKeepsTheMeanAndThePercentilesOfALogNormal() {
        Histogram merged = Histogram.of(logNormal(0.3), WEIGHTS).orElseThrow();
        Summary summary = new WeightedSample(merged.values()).summary(merged.weights());

        assertThat(merged.values()).hasSizeLessThan(200);
        assertThat(summary.mean()).isCloseTo(Math.exp(0.045), within(1e-4));
        assertThat(summary.p05()).isCloseTo(Math.exp(-0.3 * 1.645), within(0.01));
        assertThat(summary.p95()).isCloseTo(Math.exp(0.3 * 1.645), within(0.01));
    }

    @Test
    void itLeavesAloneValuesThatSpanDecadesOrAreUnknown() {
        double[] gap = logNormal(0.3);
        gap[7] = Double.NaN;

        assertThat(Histogram.of(logNormal(2), WEIGHTS)).isEmpty();
        assertThat(Histogram.of(gap, WEIGHTS)).isEmpty();
    }

    private static double[] logNormal(double logSd) {
        return IntStream.range(0, WEIGHTS.length)
                .mapToDouble(i -> Math.exp(logSd * StandardNormal.quantile((i + 0.5) / WEIGHTS.length)))
                .toArray();
    }
}
