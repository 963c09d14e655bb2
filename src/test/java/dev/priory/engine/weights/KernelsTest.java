package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class KernelsTest {
    private static final Kernels PLAIN = new PlainKernels();
    private static final Kernels VECTOR = new VectorKernels();
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final SplittableRandom random = new SplittableRandom(1);

    /** Every remainder of up to two vectors of eight, and a long one. */
    static IntStream lengths() {
        return IntStream.concat(IntStream.rangeClosed(0, 35), IntStream.of(1_003));
    }

    /** Values from 0 to 1 on every scale that a matrix holds. */
    private double[] entries(int length) {
        return drawn(length, 0, 1, 1e-260, 1e-30, 1e-3);
    }

    private double[] drawn(int length, double... extremes) {
        double[] values = new double[length];
        Arrays.setAll(
                values, i -> random.nextBoolean() ? random.nextDouble() : extremes[random.nextInt(extremes.length)]);
        return values;
    }

    private static int[] packed(double[] values) {
        return Arrays.stream(values).mapToInt(PlainKernels::pack).toArray();
    }

    /** Runs on a copy of {@code initial}. The twins may differ by the rounding of some thousand sums. */
    private static void assertTwinsAgree(double[] initial, BiConsumer<Kernels, double[]> kernel) {
        double[] plain = initial.clone();
        double[] vector = initial.clone();
        kernel.accept(PLAIN, plain);
        kernel.accept(VECTOR, vector);
        for (int i = 0; i < plain.length; i++) {
            assertThat(vector[i])
                    .isCloseTo(plain[i], within(Double.isFinite(plain[i]) ? 1e-13 * Math.abs(plain[i]) : 0));
        }
    }

    @Test
    @Slow
    void theSlowTestsRunOnTheVectorKernels() {
        assertThat(Kernels.BEST).isInstanceOf(VectorKernels.class);
    }

    @ParameterizedTest
    @MethodSource("lengths")
    void linearKernelsAgree(int length) {
        double[] a = entries(length);
        double[] b = entries(length);
        double[][] four = {entries(length), entries(length), entries(length), entries(length)};
        int[][] packed = Arrays.stream(four).map(KernelsTest::packed).toArray(int[][]::new);
        double[] factors = {1e250, 0, 1, 1e-20};
        for (int from : new int[] {0, Math.min(3, length)}) {
            assertTwinsAgree(new double[1], (kernels, out) -> out[0] = kernels.dot(a, b, from, length));
            assertTwinsAgree(b, (kernels, y) -> kernels.addScaled(1e20, a, y, from, length));
            assertTwinsAgree(a, (kernels, x) -> kernels.rotate(0.6, 0.8, x, b.clone(), from, length));
            assertTwinsAgree(b, (kernels, y) -> kernels.rotate(0.6, 0.8, a.clone(), y, from, length));
            assertTwinsAgree(new double[4], (kernels, out) -> kernels.dotFour(four, a, from, length, out));
            assertTwinsAgree(new double[4], (kernels, out) -> kernels.dotFour(packed, a, from, length, out));
            assertTwinsAgree(b, (kernels, y) -> kernels.addFour(factors, four, y, from, length));
            assertTwinsAgree(b, (kernels, y) -> kernels.addFour(factors, packed, y, from, length));
            assertTwinsAgree(b, (kernels, out) -> kernels.unpack(packed[0], out, from, length));
        }
    }

    @ParameterizedTest
    @MethodSource("lengths")
    void elementwiseKernelsAgree(int length) {
        double[] logs = drawn(length, -INFINITY, -1e308, -750, -599.01, -598.99, -300, -17.3, 1, Math.nextDown(1.0));
        assertTwinsAgree(new double[length], (kernels, out) -> kernels.exp(logs, 1, out));
        assertThat(VECTOR.max(logs)).isEqualTo(PLAIN.max(logs));

        double[] row = drawn(length, -INFINITY, -1e5);
        double[] means = drawn(length, Double.NaN, INFINITY, -INFINITY, 1e200, 1e-8);
        double[] inverseSds = drawn(length, Double.NaN, INFINITY, 0, 1e9);
        double[] normalisers = drawn(length, Double.NaN, INFINITY, -INFINITY, -20);
        assertTwinsAgree(row, (kernels, out) -> kernels.addGaussian(out, 1e-8, means, 1e9, 19.8));
        assertTwinsAgree(row, (kernels, out) -> kernels.addGaussian(out, 1e-8, means, inverseSds, normalisers));
        assertThat(Double.isNaN(VECTOR.max(means)))
                .isEqualTo(Arrays.stream(means).anyMatch(Double::isNaN));

        double[] values = entries(length);
        assertTwinsAgree(values, (kernels, out) -> kernels.sift(out, length, 1e-3, new int[length]));
        int[] places = new int[length];
        int count = VECTOR.sift(values, length, 1e-3, places);
        assertThat(Arrays.copyOf(places, count)).isEqualTo(Weights.support(values));
    }

    @ParameterizedTest
    @CsvSource({"16, 1, 0", "32, 48, 0", "48, 7, 16", "80, 47, 48"})
    void outerProductsAgree(int width, int count, int from) {
        double[] panel = drawn(Panel.HEIGHT * width, 0, 1e10, 1e-10);
        assertTwinsAgree(new double[width * width], (kernels, out) -> {
            double[][] sums = new double[width][width];
            kernels.addOuterProducts(-1, panel, count, sums, from);
            Arrays.setAll(out, at -> at % width < at / width ? 0 : sums[at / width][at % width]);
        });
    }

    @Test
    void exponentialIsGoodToTheLastDigits() {
        double[] logs = random.doubles(20_000, Kernels.LOG_CUTOFF, 0).toArray();
        double[] values = new double[logs.length];

        VECTOR.exp(logs, 0, values);

        assertThat(IntStream.range(0, logs.length))
                .allMatch(i -> Math.abs(values[i] - StrictMath.exp(logs[i])) <= 2 * Math.ulp(values[i]));
    }

    @Test
    void gaussianRowsFollowTheFormulaAndRuleOutFailedNodes() {
        double[] row = {1, 1, 1};

        GaussianRows.add(row, 3, new double[] {3, 7, Double.NaN}, 0.5, -2);
        assertThat(row).containsExactly(-1, -3, -INFINITY);

        GaussianRows.add(row, 3, new double[] {4, 3, 3}, new double[] {2, Double.NaN, 1}, new double[] {-1, 0, 0});
        assertThat(row).containsExactly(-4, -INFINITY, -INFINITY);
    }

    @Test
    void aRangeBeyondAnArrayIsRefusedBeforeAnyVectorTouchesIt() {
        double[] whole = new double[64];
        double[] half = new double[32];
        double[][] rows = {whole, whole, half, whole};
        List<Runnable> overruns = List.of(
                () -> Kernels.BEST.dot(whole, half, 0, 64),
                () -> Kernels.BEST.addScaled(1, whole, half, 0, 64),
                () -> Kernels.BEST.rotate(1, 0, half, whole, 0, 64),
                () -> Kernels.BEST.exp(whole, 0, half),
                () -> Kernels.BEST.dotFour(rows, whole, 0, 64, new double[4]),
                () -> Kernels.BEST.addFour(new double[4], rows, whole, 0, 64),
                () -> Kernels.BEST.addGaussian(whole, 0, half, 1, 0),
                () -> Kernels.BEST.unpack(new int[32], whole, 0, 64),
                () -> Kernels.BEST.sift(half, 64, 0, new int[64]));

        assertThat(overruns)
                .allSatisfy(overrun -> assertThatThrownBy(overrun::run).isInstanceOf(IndexOutOfBoundsException.class));
    }
}
