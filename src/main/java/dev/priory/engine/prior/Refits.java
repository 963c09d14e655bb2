package dev.priory.engine.prior;

import java.util.Arrays;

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

    public static boolean isTuned(int place) {
        return place % 2 == 0;
    }

    public boolean isEmpty() {
        return weights.length == 0;
    }

    /** Whether any refit gives the node weight. */
    public boolean reach(int node) {
        return Arrays.stream(weights).anyMatch(refit -> refit[node] > 0);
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
}
