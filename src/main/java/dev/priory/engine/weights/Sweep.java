package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/** One pass over the rows of a table, in slices that depend on its size alone. */
final class Sweep {
    /** A slice should take longer than waking a thread does. */
    private static final long WORK_PER_SLICE = 1 << 17;

    private static final int MOST_SLICES = 16;

    private Sweep() {}

    /** What a row adds to the sums over columns, per unit of its entries, given its product with the weights. */
    interface Response {
        double factor(int row, double product);
    }

    interface Slice {
        void run(int slice, int from, int to);
    }

    static int slices(int rows, long workPerRow) {
        long slices = Math.min(Math.min(MOST_SLICES, rows / 4), rows * workPerRow / WORK_PER_SLICE);
        return slices < 2 ? 1 : Integer.highestOneBit((int) slices);
    }

    static void run(int rows, int slices, Workers workers, Slice slice) {
        workers.forEach(slices, s -> slice.run(s, (int) ((long) rows * s / slices), (int) (rows * (s + 1L) / slices)));
    }

    /** The product of each row with the weights. */
    static double[] products(MatrixRow[] rows, double[] weights, Workers workers) {
        ColumnSelection support = ColumnSelection.of(weights);
        double[] compact = support.pick(weights);
        boolean sparse = compact.length < weights.length / 16;
        double[] products = new double[rows.length];
        int slices = slices(rows.length, sparse ? 16L * compact.length : weights.length);
        run(rows.length, slices, workers, (s, from, to) -> {
            double[] scratch = new double[sparse ? compact.length : weights.length];
            for (int m = from; m < to; m++) {
                if (sparse) {
                    rows[m].gather(support, 1, scratch);
                    products[m] = Kernels.BEST.dot(scratch, compact, 0, compact.length);
                } else {
                    products[m] = rows[m].open(scratch).dot(weights);
                }
            }
        });
        return products;
    }

    /** The sum of the chosen rows, each times its response to the weights. A row is read from memory once. */
    static double[] respond(MatrixRow[] rows, int[] chosen, double[] weights, Response response, Workers workers) {
        int columns = weights.length;
        double[][] sums = new double[slices(chosen.length, columns)][];
        run(chosen.length, sums.length, workers, (s, from, to) -> {
            var sum = new Sum(rows, weights, response);
            int i = from;
            while (i < to) {
                if (i + 4 <= to && sum.addFour(chosen, i)) {
                    i += 4;
                } else {
                    sum.addOne(chosen[i++]);
                }
            }
            sums[s] = sum.values;
        });
        for (int s = 1; s < sums.length; s++) {
            Kernels.BEST.addScaled(1, sums[s], sums[0], 0, columns);
        }
        return sums[0];
    }

    /** One slice's part of {@link #respond}. */
    private static final class Sum {
        private final MatrixRow[] rows;
        private final double[] weights;
        private final Response response;
        private final double[] values;
        private final double[] scratch;
        private final double[][] dense = new double[4][];
        private final int[][] packed = new int[4][];
        private final double[] factors = new double[4];

        Sum(MatrixRow[] rows, double[] weights, Response response) {
            this.rows = rows;
            this.weights = weights;
            this.response = response;
            values = new double[weights.length];
            scratch = new double[weights.length];
        }

        void addOne(int r) {
            MatrixRow.Open row = rows[r].open(scratch);
            row.addTo(values, response.factor(r, row.dot(weights)));
        }

        /** Declines unless the rows are stored alike and span much the same columns. */
        boolean addFour(int[] chosen, int first) {
            int from = weights.length;
            int to = 0;
            long spans = 0;
            int denseRows = 0;
            for (int i = 0; i < 4; i++) {
                MatrixRow row = rows[chosen[first + i]];
                if (row instanceof MatrixRow.Dense stored) {
                    dense[i] = stored.values();
                    denseRows++;
                } else if (row instanceof MatrixRow.Packed stored) {
                    packed[i] = stored.values();
                } else {
                    return false;
                }
                from = Math.min(from, row.from());
                to = Math.max(to, row.to());
                spans += row.to() - row.from();
            }
            if (denseRows % 4 != 0 || 3L * (to - from) > spans) {
                return false;
            }
            if (denseRows == 4) {
                Kernels.BEST.dotFour(dense, weights, from, to, factors);
                toFactors(chosen, first);
                Kernels.BEST.addFour(factors, dense, values, from, to);
            } else {
                Kernels.BEST.dotFour(packed, weights, from, to, factors);
                toFactors(chosen, first);
                Kernels.BEST.addFour(factors, packed, values, from, to);
            }
            return true;
        }

        private void toFactors(int[] chosen, int first) {
            for (int i = 0; i < 4; i++) {
                factors[i] = response.factor(chosen[first + i], factors[i]);
            }
        }
    }
}
