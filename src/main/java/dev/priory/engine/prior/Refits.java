package dev.priory.engine.prior;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A prior's weights as they come out for cohorts that were drawn again from its own.
 *
 * <p>Smoothing moves a prior away from the truth in the same way for every such cohort, so refits at the chosen tuning
 * alone would be far too sure. They take the even places, and refits without smoothing take the odd ones.
 *
 * @param weights by refit, then node
 */
public record Refits(float[][] weights) {
    /** Of a prior that owes nothing to a cohort. */
    public static final Refits NONE = new Refits(new float[0][]);

    public static final int MOST = 200;

    public static Refits ofDoubles(double[][] weights) {
        float[][] narrow = new float[weights.length][];
        for (int refit = 0; refit < narrow.length; refit++) {
            narrow[refit] = new float[weights[refit].length];
            for (int i = 0; i < narrow[refit].length; i++) {
                narrow[refit][i] = (float) weights[refit][i];
            }
        }
        return new Refits(narrow);
    }

    public double[][] doubles() {
        return Arrays.stream(weights)
                .map(row ->
                        IntStream.range(0, row.length).mapToDouble(i -> row[i]).toArray())
                .toArray(double[][]::new);
    }

    /** Keeps the weights of the given nodes, in single precision. */
    public static Refits of(List<double[]> weights, int[] nodes) {
        float[][] kept = new float[weights.size()][nodes.length];
        for (int refit = 0; refit < kept.length; refit++) {
            for (int i = 0; i < nodes.length; i++) {
                double weight = weights.get(refit)[nodes[i]];
                kept[refit][i] = weight < Float.MIN_NORMAL ? 0 : (float) weight;
            }
        }
        return new Refits(kept);
    }

    public static boolean isTuned(int place) {
        return place % 2 == 0;
    }

    public boolean isEmpty() {
        return weights.length == 0;
    }

    /** Whether any refit gives the node weight. */
    public boolean reach(int node) {
        for (float[] refit : weights) {
            if (refit[node] > 0) {
                return true;
            }
        }
        return false;
    }

    public Refits select(int[] nodes) {
        float[][] selected = new float[weights.length][nodes.length];
        for (int refit = 0; refit < selected.length; refit++) {
            for (int i = 0; i < nodes.length; i++) {
                selected[refit][i] = weights[refit][nodes[i]];
            }
        }
        return new Refits(selected);
    }

    /** The reverse of {@link #select}: these weights at the given places among so many nodes, and none elsewhere. */
    public Refits placedAt(int[] places, int nodes) {
        float[][] all = new float[weights.length][nodes];
        for (int refit = 0; refit < all.length; refit++) {
            for (int i = 0; i < places.length; i++) {
                all[refit][places[i]] = weights[refit][i];
            }
        }
        return new Refits(all);
    }
}
