package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * Minus the objective's Hessian on some columns: A^T A, where a row of A is a row of the objective times its curvature
 * root. Tiny entries of A are left out, which makes peaked rows sparse, and a weighted sample stands in for very many
 * rows. The gradient is exact, so both change only the path to the optimum.
 */
final class Curvature {
    /** An entry is tiny below this share of its row's product with the weights. */
    private static final double TINY = 1e-5;

    /** A row goes through the dense kernel if more than one entry in so many remains. */
    private static final int SPARSE = 5;

    /** Each slice sums into a matrix of its own, so large ones get few slices. */
    private static final int ENTRIES_IN_ALL_SLICES = 1 << 21;

    private final Objective objective;
    private final ObjectiveValue point;
    private final ColumnSelection selection;
    private final int[] sample;
    private final double[] boosts;

    /** Uses about {@code wantedRows} of the data rows, or all if there are not many more. */
    Curvature(Objective objective, ObjectiveValue point, ColumnSelection selection, double wantedRows) {
        this.objective = objective;
        this.point = point;
        this.selection = selection;
        int[] taken = new int[objective.size()];
        double[] chances = new double[objective.size()];
        int sampled = objective.dataRows() > 2 * wantedRows ? objective.dataRows() : 0;
        double sum = 0;
        for (int r = 0; r < sampled; r++) {
            // A row that the weights fit badly has few others like it, so it gets a greater chance.
            chances[r] = objective.share(r) * objective.peakEntry(r) / point.products()[r];
            sum += chances[r];
        }
        double perChance = wantedRows / sum;
        double due = 0;
        int count = 0;
        for (int r = 0; r < taken.length; r++) {
            double chance = r < sampled && chances[r] * perChance < 1 ? chances[r] * perChance : 1;
            due += chance;
            if (due >= 0.5) {
                due -= 1;
                chances[count] = 1 / Math.sqrt(chance);
                taken[count++] = r;
            }
        }
        sample = Arrays.copyOf(taken, count);
        boosts = Arrays.copyOf(chances, count);
    }

    /** The cost of one dense row, in entries of a pass over the matrix. */
    static long workPerRow(int columns) {
        return 8L * columns + (long) columns * columns / 16;
    }

    int rows() {
        return sample.length;
    }

    int columns() {
        return selection.size();
    }

    /** Writes row r of A densely into {@code entries}, and the places of its entries above 0; returns their number. */
    int row(int r, double[] entries, int[] places) {
        double product = point.products()[sample[r]];
        double root = boosts[r] * objective.curvatureRoot(sample[r], product);
        objective.row(sample[r]).gather(selection, root, entries);
        return Kernels.BEST.sift(entries, selection.size(), TINY * product * root, places);
    }

    /** A^T A, with some padding beyond its columns. */
    double[][] matrix(Workers workers) {
        int n = columns();
        int slices = Math.min(
                Sweep.slices(rows(), workPerRow(n)), Integer.highestOneBit(Math.max(2, ENTRIES_IN_ALL_SLICES / n / n)));
        double[][][] sums = new double[slices][][];
        Sweep.run(rows(), slices, workers, (s, from, to) -> sums[s] = upperTriangle(s, slices, workers));
        double[][] hessian = sums[0];
        for (int i = 0; i < n; i++) {
            for (int s = 1; s < slices; s++) {
                Kernels.BEST.addScaled(1, sums[s][i], hessian[i], i, n);
            }
            for (int j = 0; j < i; j++) {
                hessian[i][j] = hessian[j][i];
            }
        }
        return hessian;
    }

    /** Slices take turns, panel by panel, because data rows and channel rows differ in cost. */
    private double[][] upperTriangle(int slice, int slices, Workers workers) {
        int n = columns();
        double[][] sum = new double[Panel.padded(n)][Panel.padded(n)];
        var panel = new Panel(n);
        double[] entries = new double[n];
        int[] places = new int[n];
        for (int first = slice * Panel.HEIGHT; first < rows(); first += slices * Panel.HEIGHT) {
            workers.checkStop();
            for (int r = first; r < Math.min(rows(), first + Panel.HEIGHT); r++) {
                int count = row(r, entries, places);
                if (count * SPARSE <= n) {
                    addSparse(entries, places, count, sum);
                } else {
                    panel.add(entries, 0, n);
                }
                if (panel.isFull()) {
                    panel.flush(1, sum, 0);
                }
            }
        }
        panel.flush(1, sum, 0);
        return sum;
    }

    private static void addSparse(double[] entries, int[] places, int count, double[][] sum) {
        for (int i = 0; i < count; i++) {
            entries[i] = entries[places[i]];
        }
        for (int i = 0; i < count; i++) {
            double[] row = sum[places[i]];
            double entry = entries[i];
            for (int j = i; j < count; j++) {
                row[places[j]] += entry * entries[j];
            }
        }
    }
}
