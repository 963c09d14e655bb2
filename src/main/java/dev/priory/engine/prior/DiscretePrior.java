package dev.priory.engine.prior;

import dev.priory.engine.model.Model;
import dev.priory.engine.report.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that predictions need. The arrays are not copied, and must not be changed.
 *
 * @param nodes parameter values, in the model's order
 * @param weights one per node, summing to 1
 * @param patients how many, with measurements, it was fitted to; this counts only where there are bootstrap weights
 * @param temperature a patient's likelihood is raised to the power 1 / temperature
 * @param errorScale the factor on every error sd
 * @param bootstrap the weights refitted to resampled cohorts, in turn as this prior was and without smoothing;
 *     empty where no cohort went into the prior, and null where
 *     the prior was fitted elsewhere
 * @param caveats warnings that every prediction from this prior repeats
 */
public record DiscretePrior(
        double[][] nodes,
        double[] weights,
        int patients,
        double temperature,
        double errorScale,
        float @Nullable [][] bootstrap,
        List<Warning> caveats) {
    public static final int MOST_NODES = 200_000;

    /**
     * Checks a prior that was fitted elsewhere, and throws {@link InvalidInputException} for its mistakes. The columns of
     * {@code nodes} follow {@code names}, and the weights are scaled to sum to 1.
     */
    public static DiscretePrior imported(Model model, List<String> names, double[][] nodes, double[] weights) {
        return ImportedPrior.read(model.space(), names, nodes, weights);
    }
}
