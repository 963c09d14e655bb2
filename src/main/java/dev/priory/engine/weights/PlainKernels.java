package dev.priory.engine.weights;

/** The kernels as plain loops: the fallback, and what the vector kernels are tested against. */
final class PlainKernels implements Kernels {
    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] += factor * x[i];
        }
    }

    @Override
    public void rotate(double cos, double sin, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            double first = x[i];
            x[i] = cos * first + sin * y[i];
            y[i] = cos * y[i] - sin * first;
        }
    }

    @Override
    public void addOuterProducts(double sign, double[] panel, int count, double[][] sums, int from) {
        int width = panel.length / Panel.HEIGHT;
        for (int i = from; i < width; i++) {
            for (int row = 0; row < count * width; row += width) {
                double entry = sign * panel[row + i];
                for (int j = i; entry != 0 && j < width; j++) {
                    sums[i][j] += entry * panel[row + j];
                }
            }
        }
    }

    @Override
    public int sift(double[] values, int length, double least, int[] places) {
        int count = 0;
        for (int i = 0; i < length; i++) {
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
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            max = Math.max(max, value);
        }
        return max;
    }

    @Override
    public void exp(double[] logs, double shift, double[] out) {
        for (int i = 0; i < logs.length; i++) {
            out[i] = exp(logs[i] - shift);
        }
    }

    @Override
    public void dotFour(double[][] rows, double[] weights, int from, int to, double[] products) {
        for (int r = 0; r < 4; r++) {
            products[r] = dot(rows[r], weights, from, to);
        }
    }

    @Override
    public void dotFour(int[][] packedRows, double[] weights, int from, int to, double[] products) {
        for (int r = 0; r < 4; r++) {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += unpack(packedRows[r][i]) * weights[i];
            }
            products[r] = sum;
        }
    }

    @Override
    public void addFour(double[] factors, double[][] rows, double[] y, int from, int to) {
        for (int r = 0; r < 4; r++) {
            addScaled(factors[r], rows[r], y, from, to);
        }
    }

    @Override
    public void addFour(double[] factors, int[][] packedRows, double[] y, int from, int to) {
        for (int r = 0; r < 4; r++) {
            for (int i = from; i < to; i++) {
                y[i] += factors[r] * unpack(packedRows[r][i]);
            }
        }
    }

    @Override
    public void unpack(int[] packed, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = unpack(packed[i]);
        }
    }

    @Override
    public void addGaussian(double[] logRow, double y, double[] mean, double inverseSd, double logNormaliser) {
        for (int k = 0; k < logRow.length; k++) {
            logRow[k] += gaussian(y, mean[k], inverseSd, logNormaliser);
        }
    }

    @Override
    public void addGaussian(double[] logRow, double y, double[] mean, double[] inverseSd, double[] logNormaliser) {
        for (int k = 0; k < logRow.length; k++) {
            logRow[k] += gaussian(y, mean[k], inverseSd[k], logNormaliser[k]);
        }
    }

    static double exp(double x) {
        return x < LOG_CUTOFF ? 0 : Math.exp(x);
    }

    static int pack(double value) {
        return (int) ((Double.doubleToRawLongBits(value) + (1L << (DROPPED_BITS - 1))) >>> DROPPED_BITS);
    }

    static double unpack(int packed) {
        return Double.longBitsToDouble(Integer.toUnsignedLong(packed) << DROPPED_BITS);
    }

    static double gaussian(double y, double mean, double inverseSd, double logNormaliser) {
        double z = (y - mean) * inverseSd;
        double term = logNormaliser - 0.5 * (z * z);
        return term < Double.POSITIVE_INFINITY ? term : Double.NEGATIVE_INFINITY;
    }
}
