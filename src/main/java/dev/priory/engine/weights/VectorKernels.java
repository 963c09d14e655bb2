package dev.priory.engine.weights;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API.
 *
 * <p>The API's own sum over lanes and its exponential may round differently once they are compiled, so neither is used.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = S.withLanes(long.class);
    private static final VectorSpecies<Integer> HALF_INTS =
            VectorSpecies.of(int.class, VectorShape.forBitSize(Math.max(64, S.vectorBitSize() / 2)));
    private static final int LANES = S.length();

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

    private static DoubleVector load(double[] values, int at) {
        return DoubleVector.fromArray(S, values, at);
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        var even = DoubleVector.zero(S);
        var odd = DoubleVector.zero(S);
        int i = from;
        for (; i <= to - 2 * LANES; i += 2 * LANES) {
            even = load(a, i).fma(load(b, i), even);
            odd = load(a, i + LANES).fma(load(b, i + LANES), odd);
        }
        double sum = sum(even.add(odd));
        for (; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, double[] y, int from, int to) {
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
    public double max(double[] values) {
        var lanes = DoubleVector.broadcast(S, Double.NEGATIVE_INFINITY);
        int i = 0;
        for (; i <= values.length - LANES; i += LANES) {
            lanes = lanes.max(load(values, i));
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
        var p = r.mul(1.0 / 6_227_020_800L).add(1.0 / 479_001_600);
        p = p.mul(r).add(1.0 / 39_916_800).mul(r).add(1.0 / 3_628_800);
        p = p.mul(r).add(1.0 / 362_880).mul(r).add(1.0 / 40_320);
        p = p.mul(r).add(1.0 / 5_040).mul(r).add(1.0 / 720);
        p = p.mul(r).add(1.0 / 120).mul(r).add(1.0 / 24);
        p = p.mul(r).add(1.0 / 6).mul(r).add(0.5);
        p = p.mul(r).add(1).mul(r).add(1);
        rounded.reinterpretAsLongs()
                .lanewise(VectorOperators.LSHL, 52)
                .add(p.reinterpretAsLongs())
                .reinterpretAsDoubles()
                .blend(0, x.lt(LOG_CUTOFF))
                .intoArray(out, i);
    }

    @Override
    public void unpack(int[] packed, double[] out, int from, int to) {
        int i = from;
        // HotSpot has no instructions for a vector of two ints on every processor.
        for (; LANES > 2 && i <= to - LANES; i += LANES) {
            ((LongVector) IntVector.fromArray(HALF_INTS, packed, i).convertShape(VectorOperators.I2L, LONGS, 0))
                    .lanewise(VectorOperators.LSHL, 32)
                    .lanewise(VectorOperators.LSHR, 32 - DROPPED_BITS)
                    .reinterpretAsDoubles()
                    .intoArray(out, i);
        }
        for (; i < to; i++) {
            out[i] = PlainKernels.unpack(packed[i]);
        }
    }

    @Override
    public void addGaussian(double[] logRow, double y, double[] mean, double inverseSd, double logNormaliser) {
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
