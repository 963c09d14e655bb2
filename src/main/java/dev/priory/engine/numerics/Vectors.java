package dev.priory.engine.numerics;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** Small operations on arrays. */
public final class Vectors {
    private static final int INDEX_BITS = 20;

    private Vectors() {}

    /** a + factor b. */
    public static double[] plus(double[] a, double factor, double[] b) {
        double[] sum = new double[a.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = a[i] + factor * b[i];
        }
        return sum;
    }

    public static double[] scaled(double factor, double[] values) {
        double[] scaled = new double[values.length];
        for (int i = 0; i < scaled.length; i++) { // The zero keeps a result from being -0.
            scaled[i] = 0.0 + factor * values[i];
        }
        return scaled;
    }

    public static double[] shifted(double offset, double[] values) {
        double[] shifted = new double[values.length];
        for (int i = 0; i < shifted.length; i++) {
            shifted[i] = values[i] + offset;
        }
        return shifted;
    }

    public static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** log(e^a + e^b). */
    public static double logSum(double a, double b) {
        double top = Math.max(a, b);
        return Math.abs(a - b) < 40 ? top + Math.log1p(Math.exp(-Math.abs(a - b))) : top;
    }

    /** The value, or 0 in place of NaN and the infinities. */
    public static double finite(double value) {
        return Double.isFinite(value) ? value : 0;
    }

    public static double max(double[] values) {
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            max = value > max ? value : max;
        }
        return max;
    }

    /** The first place of the largest value. */
    public static int largest(double[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = values[i] > values[best] ? i : best;
        }
        return best;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    public static double[] normalised(double[] values) {
        double total = sum(values);
        return Arrays.stream(values).map(value -> value / total).toArray();
    }

    public static double[] select(double[] values, int[] places) {
        double[] selected = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            selected[i] = values[places[i]];
        }
        return selected;
    }

    public static double[][] select(double[][] values, int[] places) {
        return Arrays.stream(places).mapToObj(i -> values[i]).toArray(double[][]::new);
    }

    public static int[] positive(double[] values) {
        int[] places = new int[values.length];
        int count = 0;
        for (int i = 0; i < values.length; i++) {
            places[count] = i;
            count += values[i] > 0 ? 1 : 0;
        }
        return Arrays.copyOf(places, count);
    }

    /** Turns logarithms into weights that sum to 1, in place, and returns the logarithm of their sum before. */
    public static double softmax(double[] logs) {
        double top = max(logs);
        if (top == Double.NEGATIVE_INFINITY) {
            Arrays.fill(logs, 0);
            return top;
        }
        for (int i = 0; i < logs.length; i++) {
            logs[i] = logs[i] - top > -600 ? Math.exp(logs[i] - top) : 0;
        }
        double total = sum(logs);
        for (int i = 0; i < logs.length; i++) {
            logs[i] /= total;
        }
        return top + Math.log(total);
    }

    /** The places of the values that are not NaN, ascending by value to ten digits. Sorting packed keys avoids boxing. */
    public static int[] order(double[] values) {
        long mask = (1L << INDEX_BITS) - 1;
        Objects.checkIndex(values.length, 1 << INDEX_BITS);
        long[] keys = new long[values.length];
        int count = 0;
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                long bits = Double.doubleToRawLongBits(values[i]);
                keys[count++] = ((bits ^ ((bits >> 63) >>> 1)) & ~mask) | i;
            }
        }
        BucketSort.sort(keys, count);
        int[] order = new int[count];
        Arrays.setAll(order, i -> (int) (keys[i] & mask));
        return order;
    }

    /** {@code count} places drawn by systematic sampling in proportion to the weights, ascending. */
    public static int[] systematic(double[] weights, int count, double offset) {
        int[] live = positive(weights);
        double step = sum(weights) / count;
        int[] picks = new int[count];
        int at = 0;
        double reached = weights[live[0]];
        for (int i = 0; i < count; i++) {
            while (reached < (i + offset) * step && at < live.length - 1) {
                reached += weights[live[++at]];
            }
            picks[i] = live[at];
        }
        return picks;
    }

    /** At most {@code count} of the places 0 to {@code length - 1}, evenly spread. */
    public static int[] spread(int length, int count) {
        int taken = Math.min(length, count);
        return IntStream.range(0, taken)
                .map(i -> (int) ((i + 0.5) * length / taken))
                .toArray();
    }

    /** How often each place is picked by {@link #systematic} sampling, where the places stand in the given order. */
    public static double[] pickCounts(double[] weights, int[] order, int count) {
        double[] counts = new double[weights.length];
        for (int pick : systematic(select(weights, order), count, 0.5)) {
            counts[order[pick]]++;
        }
        return counts;
    }
}
