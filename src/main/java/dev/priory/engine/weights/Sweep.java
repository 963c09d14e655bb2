package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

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
    static double[] products(Row[] rows, double[] weights, Workers workers) {
        int[] support = Weights.support(weights);
        boolean sparse = support.length < weights.length / 16;
        double[] compact = Arrays.stream(support).mapToDouble(k -> weights[k]).toArray();
        double[] products = new double[rows.length];
        run(
                rows.length,
                slices(rows.length, sparse ? 16L * support.length : weights.length),
                workers,
                (s, from, to) -> {
                    double[] scratch = new double[sparse ? support.length : weights.length];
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
    static double[] respond(Row[] rows, int[] chosen, double[] weights, Response response, Workers workers) {
        int columns = weights.length;
        double[][] sums = new double[slices(chosen.length, columns)][];
        run(chosen.length, sums.length, workers, (s, from, to) -> {
            double[] scratch = new double[columns];
            double[] sum = new double[columns];
            for (int i = from; i < to; i++) {
                Row.Open row = rows[chosen[i]].open(scratch);
                row.addTo(sum, response.factor(chosen[i], row.dot(weights)));
            }
            sums[s] = sum;
        });
        for (int s = 1; s < sums.length; s++) {
            Kernels.BEST.addScaled(1, sums[s], sums[0], 0, columns);
        }
        return sums[0];
    }
}
