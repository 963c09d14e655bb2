package dev.priory.engine.weights;

import dev.priory.engine.parallel.VectorAccess;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API.
 *
 * <p>The API's own sum over lanes and its exponential may round differently once they are compiled, so neither is used. Each kernel checks
 * its ranges first; see {@link VectorAccess}.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = S.withLanes(long.class);
    private static final VectorSpecies<Integer> HALF_INTS =
            VectorSpecies.of(int.class, VectorShape.forBitSize(Math.max(64, S.vectorBitSize() / 2)));
    private static final int LANES = S.length();

    /** HotSpot cannot widen a vector of only two ints on every processor, and its substitute is very slow. */
    private static final boolean WIDENS = LANES > 2;

    /** Adding this rounds to a whole number, and leaves that number in the low bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final double LN2_HIGH = 0x1.62e42feep-1;
    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
    private static final double LOG2_E = 1 / Math.log(2);

    static boolean pays() {
        return LANES == 2 || LANES == 4 || LANES == 8;
    }

    private static double sum(DoubleVector v) {
        double sum = v.lane(0) + v.lane(1);
        if (LANES > 2) {
            sum += v.lane(2) + v.lane(3);
        }
        if (LANES > 4) {
            sum += (v.lane(4) + v.lane(5)) + (v.lane(6) + v.lane(7));
        }
        return sum;
    }

    private static int shortest(int a, int b, int c, int d, int e) {
        return Math.min(Math.min(Math.min(a, b), Math.min(c, d)), e);
    }

    private static DoubleVector load(double[] values, int at) {
        return DoubleVector.fromArray(S, values, at);
    }

    private static DoubleVector load(int[] packed, int at) {
        return ((LongVector) IntVector.fromArray(HALF_INTS, packed, at).convertShape(VectorOperators.I2L, LONGS, 0))
                .lanewise(VectorOperators.LSHL, 32)
                .lanewise(VectorOperators.LSHR, 32 - DROPPED_BITS)
                .reinterpretAsDoubles();
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        VectorAccess.check(from, to, Math.min(a.length, b.length));
        var even = DoubleVector.zero(S);
        var odd = DoubleVector.zero(S);
        int i = from;
        for (; i <= to - 2 * LANES; i += 2 * LANES) {
            even = load(a, i).fma(load(b, i), even);
            odd = load(a, i + LANES).fma(load(b, i + LANES), odd);
        }
        if (i <= to - LANES) {
            even = load(a, i).fma(load(b, i), even);
            i += LANES;
        }
        double sum = sum(even.add(odd));
        for (; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, double[] y, int from, int to) {
        VectorAccess.check(from, to, Math.min(x.length, y.length));
        var scale = DoubleVector.broadcast(S, factor);
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            load(x, i).fma(scale, load(y, i)).intoArray(y, i);
        }
        for (; i < to; i++) {
            y[i] = Math.fma(x[i], factor, y[i]);
        }
    }

    @Override
    public void rotate(double cos, double sin, double[] x, double[] y, int from, int to) {
        VectorAccess.check(from, to, Math.min(x.length, y.length));
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            var first = load(x, i);
            var second = load(y, i);
            first.mul(cos).add(second.mul(sin)).intoArray(x, i);
            second.mul(cos).sub(first.mul(sin)).intoArray(y, i);
        }
        for (; i < to; i++) {
            double first = x[i];
            x[i] = cos * first + sin * y[i];
            y[i] = cos * y[i] - sin * first;
        }
    }

    @Override
    public void addOuterProducts(double sign, double[] panel, int count, double[][] sums, int from) {
        int width = panel.length / Panel.HEIGHT;
        if (from % TILE != 0 || width % TILE != 0 || count > Panel.HEIGHT) {
            throw new IllegalArgumentException("a panel must be whole tiles");
        }
        for (int i = from; i < width; i++) {
            VectorAccess.check(from, width, sums[i].length);
        }
        for (int j = from; j < width; j += 2 * LANES) {
            for (int i = from; i < j + 2 * LANES; i += 4) {
                addTile(sign, panel, count, sums, i, j);
            }
        }
    }

    /** Four rows by two vectors of sums stay in registers while the panel goes by. */
    private static void addTile(double sign, double[] panel, int count, double[][] sums, int i, int j) {
        int width = panel.length / Panel.HEIGHT;
        var left0 = DoubleVector.zero(S);
        var left1 = left0;
        var left2 = left0;
        var left3 = left0;
        var right0 = left0;
        var right1 = left0;
        var right2 = left0;
        var right3 = left0;
        for (int r = 0; r < count; r++) {
            int row = r * width;
            var left = load(panel, row + j);
            var right = load(panel, row + j + LANES);
            var entry = DoubleVector.broadcast(S, panel[row + i]);
            left0 = entry.fma(left, left0);
            right0 = entry.fma(right, right0);
            entry = DoubleVector.broadcast(S, panel[row + i + 1]);
            left1 = entry.fma(left, left1);
            right1 = entry.fma(right, right1);
            entry = DoubleVector.broadcast(S, panel[row + i + 2]);
            left2 = entry.fma(left, left2);
            right2 = entry.fma(right, right2);
            entry = DoubleVector.broadcast(S, panel[row + i + 3]);
            left3 = entry.fma(left, left3);
            right3 = entry.fma(right, right3);
        }
        var scale = DoubleVector.broadcast(S, sign);
        left0.fma(scale, load(sums[i], j)).intoArray(sums[i], j);
        left1.fma(scale, load(sums[i + 1], j)).intoArray(sums[i + 1], j);
        left2.fma(scale, load(sums[i + 2], j)).intoArray(sums[i + 2], j);
        left3.fma(scale, load(sums[i + 3], j)).intoArray(sums[i + 3], j);
        right0.fma(scale, load(sums[i], j + LANES)).intoArray(sums[i], j + LANES);
        right1.fma(scale, load(sums[i + 1], j + LANES)).intoArray(sums[i + 1], j + LANES);
        right2.fma(scale, load(sums[i + 2], j + LANES)).intoArray(sums[i + 2], j + LANES);
        right3.fma(scale, load(sums[i + 3], j + LANES)).intoArray(sums[i + 3], j + LANES);
    }

    @Override
    public int sift(double[] values, int length, double least, int[] places) {
        VectorAccess.check(0, length, values.length);
        int count = 0;
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            var lanes = load(values, i);
            var kept = lanes.compare(VectorOperators.GT, least);
            DoubleVector.zero(S).blend(lanes, kept).intoArray(values, i);
            if (kept.anyTrue()) {
                for (int j = i; j < i + LANES; j++) {
                    places[count] = j;
                    count += (int) (-Double.doubleToRawLongBits(values[j]) >>> 63);
                }
            }
        }
        for (; i < length; i++) {
            if (values[i] > least) {
                places[count++] = i;
            } else {
                values[i] = 0;
            }
        }
        return count;
    }

    @Override
    public double max(double[] values) {
        var lanes = DoubleVector.broadcast(S, Double.NEGATIVE_INFINITY);
        int i = 0;
        for (; i <= values.length - 2 * LANES; i += 2 * LANES) {
            lanes = lanes.max(load(values, i).max(load(values, i + LANES)));
        }
        double max = lanes.reduceLanes(VectorOperators.MAX);
        for (; i < values.length; i++) {
            max = Math.max(max, values[i]);
        }
        return max;
    }

    /** exp x = 2^n exp r with |r| at most ln 2 / 2, and exp r from its series up to r^13. */
    @Override
    public void exp(double[] logs, double shift, double[] out) {
        VectorAccess.check(0, logs.length, out.length);
        int i = 0;
        for (; i <= logs.length - LANES; i += LANES) {
            expLanes(logs, shift, out, i);
        }
        for (; i < logs.length; i++) {
            out[i] = PlainKernels.exp(logs[i] - shift);
        }
    }

    private static void expLanes(double[] logs, double shift, double[] out, int i) {
        var x = load(logs, i).sub(shift);
        var rounded = x.mul(LOG2_E).add(ROUNDER);
        var n = rounded.sub(ROUNDER);
        var r = x.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW));
        // The even and the odd terms side by side, so that neither waits for the other.
        var square = r.mul(r);
        var even = square.mul(1.0 / 479_001_600).add(1.0 / 3_628_800);
        var odd = square.mul(1.0 / 6_227_020_800L).add(1.0 / 39_916_800);
        even = even.mul(square).add(1.0 / 40_320).mul(square).add(1.0 / 720);
        odd = odd.mul(square).add(1.0 / 362_880).mul(square).add(1.0 / 5_040);
        even = even.mul(square).add(1.0 / 24).mul(square).add(0.5);
        odd = odd.mul(square).add(1.0 / 120).mul(square).add(1.0 / 6);
        var p = odd.fma(r, even).fma(square, r).add(1);
        rounded.reinterpretAsLongs()
                .lanewise(VectorOperators.LSHL, 52)
                .add(p.reinterpretAsLongs())
                .reinterpretAsDoubles()
                .blend(0, x.lt(LOG_CUTOFF))
                .intoArray(out, i);
    }

    @Override
    public void dotFour(double[][] rows, double[] weights, int from, int to, double[] products) {
        double[] a = rows[0];
        double[] b = rows[1];
        double[] c = rows[2];
        double[] d = rows[3];
        VectorAccess.check(from, to, shortest(a.length, b.length, c.length, d.length, weights.length));
        var sumA = DoubleVector.zero(S);
        var sumB = sumA;
        var sumC = sumA;
        var sumD = sumA;
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            var w = load(weights, i);
            sumA = load(a, i).fma(w, sumA);
            sumB = load(b, i).fma(w, sumB);
            sumC = load(c, i).fma(w, sumC);
            sumD = load(d, i).fma(w, sumD);
        }
        products[0] = sum(sumA);
        products[1] = sum(sumB);
        products[2] = sum(sumC);
        products[3] = sum(sumD);
        for (; i < to; i++) {
            products[0] += a[i] * weights[i];
            products[1] += b[i] * weights[i];
            products[2] += c[i] * weights[i];
            products[3] += d[i] * weights[i];
        }
    }

    @Override
    public void addFour(double[] factors, double[][] rows, double[] y, int from, int to) {
        double[] a = rows[0];
        double[] b = rows[1];
        double[] c = rows[2];
        double[] d = rows[3];
        VectorAccess.check(from, to, shortest(a.length, b.length, c.length, d.length, y.length));
        var factorA = DoubleVector.broadcast(S, factors[0]);
        var factorB = DoubleVector.broadcast(S, factors[1]);
        var factorC = DoubleVector.broadcast(S, factors[2]);
        var factorD = DoubleVector.broadcast(S, factors[3]);
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            var sum = load(b, i).fma(factorB, load(a, i).fma(factorA, load(y, i)));
            load(d, i).fma(factorD, load(c, i).fma(factorC, sum)).intoArray(y, i);
        }
        for (; i < to; i++) {
            y[i] = Math.fma(a[i], factors[0], y[i]);
            y[i] = Math.fma(b[i], factors[1], y[i]);
            y[i] = Math.fma(c[i], factors[2], y[i]);
            y[i] = Math.fma(d[i], factors[3], y[i]);
        }
    }

    @Override
    public void dotFour(int[][] packedRows, double[] weights, int from, int to, double[] products) {
        int[] a = packedRows[0];
        int[] b = packedRows[1];
        int[] c = packedRows[2];
        int[] d = packedRows[3];
        VectorAccess.check(from, to, shortest(a.length, b.length, c.length, d.length, weights.length));
        var sumA = DoubleVector.zero(S);
        var sumB = sumA;
        var sumC = sumA;
        var sumD = sumA;
        int i = from;
        for (; WIDENS && i <= to - LANES; i += LANES) {
            var w = load(weights, i);
            sumA = load(a, i).fma(w, sumA);
            sumB = load(b, i).fma(w, sumB);
            sumC = load(c, i).fma(w, sumC);
            sumD = load(d, i).fma(w, sumD);
        }
        products[0] = sum(sumA);
        products[1] = sum(sumB);
        products[2] = sum(sumC);
        products[3] = sum(sumD);
        for (; i < to; i++) {
            products[0] += PlainKernels.unpack(a[i]) * weights[i];
            products[1] += PlainKernels.unpack(b[i]) * weights[i];
            products[2] += PlainKernels.unpack(c[i]) * weights[i];
            products[3] += PlainKernels.unpack(d[i]) * weights[i];
        }
    }

    @Override
    public void addFour(double[] factors, int[][] packedRows, double[] y, int from, int to) {
        int[] a = packedRows[0];
        int[] b = packedRows[1];
        int[] c = packedRows[2];
        int[] d = packedRows[3];
        VectorAccess.check(from, to, shortest(a.length, b.length, c.length, d.length, y.length));
        var factorA = DoubleVector.broadcast(S, factors[0]);
        var factorB = DoubleVector.broadcast(S, factors[1]);
        var factorC = DoubleVector.broadcast(S, factors[2]);
        var factorD = DoubleVector.broadcast(S, factors[3]);
        int i = from;
        for (; WIDENS && i <= to - LANES; i += LANES) {
            var sum = load(b, i).fma(factorB, load(a, i).fma(factorA, load(y, i)));
            load(d, i).fma(factorD, load(c, i).fma(factorC, sum)).intoArray(y, i);
        }
        for (; i < to; i++) {
            y[i] = Math.fma(PlainKernels.unpack(a[i]), factors[0], y[i]);
            y[i] = Math.fma(PlainKernels.unpack(b[i]), factors[1], y[i]);
            y[i] = Math.fma(PlainKernels.unpack(c[i]), factors[2], y[i]);
            y[i] = Math.fma(PlainKernels.unpack(d[i]), factors[3], y[i]);
        }
    }

    @Override
    public void unpack(int[] packed, double[] out, int from, int to) {
        VectorAccess.check(from, to, Math.min(packed.length, out.length));
        int i = from;
        for (; WIDENS && i <= to - LANES; i += LANES) {
            load(packed, i).intoArray(out, i);
        }
        for (; i < to; i++) {
            out[i] = PlainKernels.unpack(packed[i]);
        }
    }

    @Override
    public void addGaussian(double[] logRow, double y, double[] mean, double inverseSd, double logNormaliser) {
        VectorAccess.check(0, logRow.length, mean.length);
        var failed = DoubleVector.broadcast(S, Double.NEGATIVE_INFINITY);
        int k = 0;
        for (; k <= logRow.length - LANES; k += LANES) {
            var z = load(mean, k).sub(y).mul(inverseSd);
            var term = z.mul(z).mul(-0.5).add(logNormaliser);
            load(logRow, k)
                    .add(failed.blend(term, term.lt(Double.POSITIVE_INFINITY)))
                    .intoArray(logRow, k);
        }
        for (; k < logRow.length; k++) {
            logRow[k] += PlainKernels.gaussian(y, mean[k], inverseSd, logNormaliser);
        }
    }

    @Override
    public void addGaussian(double[] logRow, double y, double[] mean, double[] inverseSd, double[] logNormaliser) {
        VectorAccess.check(0, logRow.length, Math.min(Math.min(mean.length, inverseSd.length), logNormaliser.length));
        var failed = DoubleVector.broadcast(S, Double.NEGATIVE_INFINITY);
        int k = 0;
        for (; k <= logRow.length - LANES; k += LANES) {
            var z = load(mean, k).sub(y).mul(load(inverseSd, k));
            var term = z.mul(z).mul(-0.5).add(load(logNormaliser, k));
            load(logRow, k)
                    .add(failed.blend(term, term.lt(Double.POSITIVE_INFINITY)))
                    .intoArray(logRow, k);
        }
        for (; k < logRow.length; k++) {
            logRow[k] += PlainKernels.gaussian(y, mean[k], inverseSd[k], logNormaliser[k]);
        }
    }
}
