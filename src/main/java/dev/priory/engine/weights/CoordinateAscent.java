package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * Maximises the quadratic model one variable at a time, for supports too wide to factorise.
 *
 * <p>Only peaked rows lead to such a support. Their A is sparse and its columns overlap little, which is where this method
 * is fast. The sum of the weights is held near 1 by an augmented Lagrangian.
 */
final class CoordinateAscent {
    private static final int MOST_SWEEPS = 400;

    private final int[][] rowsOf;
    private final float[][] entriesOf;

    /** Stores A by columns. */
    private CoordinateAscent(Curvature curvature, Workers workers) {
        int n = curvature.columns();
        int[][] placesOf = new int[curvature.rows()][];
        float[][] valuesOf = new float[curvature.rows()][];
        Sweep.run(curvature.rows(), Sweep.slices(curvature.rows(), 8L * n), workers, (s, from, to) -> {
            double[] entries = new double[n];
            int[] places = new int[n];
            for (int r = from; r < to; r++) {
                int count = curvature.row(r, entries, places);
                placesOf[r] = Arrays.copyOf(places, count);
                valuesOf[r] = new float[placesOf[r].length];
                for (int i = 0; i < valuesOf[r].length; i++) {
                    valuesOf[r][i] = (float) Math.min(entries[places[i]], Float.MAX_VALUE);
                }
            }
        });
        int[] counts = new int[n];
        Arrays.stream(placesOf).flatMapToInt(Arrays::stream).forEach(i -> counts[i]++);
        rowsOf = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        entriesOf = Arrays.stream(counts).mapToObj(float[]::new).toArray(float[][]::new);
        Arrays.fill(counts, 0);
        for (int r = 0; r < placesOf.length; r++) {
            for (int e = 0; e < placesOf[r].length; e++) {
                int i = placesOf[r][e];
                rowsOf[i][counts[i]] = r;
                entriesOf[i][counts[i]++] = valuesOf[r][e];
            }
        }
    }

    static double[] maximise(QuadraticModel model, Workers workers) {
        return new CoordinateAscent(model.curvature(), workers).solve(model, workers);
    }

    private double[] solve(QuadraticModel model, Workers workers) {
        double penalty = model.scale();
        double[] x = model.centre().clone();
        double[] diagonal = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            diagonal[i] = penalty;
            for (double entry : entriesOf[i]) {
                diagonal[i] += entry * entry;
            }
        }
        double[] moved = new double[model.curvature().rows()];
        double excess = 0;
        double lambda = 0;
        double steepest = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < MOST_SWEEPS && steepest > model.slack(); sweep++) {
            workers.checkStop();
            steepest = 0;
            for (int i = 0; i < x.length; i++) {
                double slope = model.gradient()[i] - lambda - penalty * excess - dot(i, moved);
                double change = Math.max(-x[i], slope / diagonal[i]);
                if (change != 0) {
                    steepest = Math.max(steepest, Math.abs(change) * diagonal[i]);
                    x[i] += change;
                    excess += change;
                    addTo(moved, i, change);
                }
            }
            lambda += 0.5 * penalty * excess;
        }
        return Weights.sum(x) > 0 ? Weights.normalise(x) : model.centre();
    }

    private double dot(int column, double[] values) {
        int[] rows = rowsOf[column];
        float[] entries = entriesOf[column];
        double sum = 0;
        for (int e = 0; e < rows.length; e++) {
            sum += entries[e] * values[rows[e]];
        }
        return sum;
    }

    private void addTo(double[] values, int column, double factor) {
        int[] rows = rowsOf[column];
        float[] entries = entriesOf[column];
        for (int e = 0; e < rows.length; e++) {
            values[rows[e]] += factor * entries[e];
        }
    }
}
