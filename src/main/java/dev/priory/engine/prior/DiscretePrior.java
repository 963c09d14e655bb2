package dev.priory.engine.prior;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.report.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weights on nodes. The arrays are not copied, and must not be changed.
 *
 * @param nodes parameter values, in the model's order
 * @param weights one per node, summing to 1
 * @param refits null where the prior was fitted elsewhere, and came without any
 * @param pooled where the nodes are posterior samples, whose they are
 */
public record DiscretePrior(
        double[][] nodes,
        double[] weights,
        int patients,
        double temperature,
        ErrorLaw error,
        @Nullable Refits refits,
        List<Warning> caveats,
        List<PooledDraws> pooled)
        implements PopulationPrior {
    public static final int MOST_NODES = 200_000;

    /** PostgreSQL sends a row as text of at most 1 GB, in which a number takes 16 bytes. The nodes are read as a row of their own. */
    private static final int MOST_COORDINATES = 50_000_000;

    /** The most nodes of a prior over so many parameters. */
    public static int mostNodes(int dimension) {
        return Math.min(MOST_NODES, MOST_COORDINATES / Math.max(1, dimension));
    }

    public DiscretePrior(
            double[][] nodes,
            double[] weights,
            int patients,
            double temperature,
            ErrorLaw error,
            @Nullable Refits refits,
            List<Warning> caveats) {
        this(nodes, weights, patients, temperature, error, refits, caveats, List.of());
    }

    @Override
    public DiscretePrior points(ParameterSpace space) {
        return this;
    }

    /**
     * Checks a prior that was fitted elsewhere, and throws {@link InvalidInputException} for its mistakes. The columns of
     * {@code nodes} follow {@code names}, and the weights are scaled to sum to 1.
     */
    public static DiscretePrior imported(Model model, List<String> names, double[][] nodes, double[] weights) {
        return ImportedPrior.read(model.space(), names, nodes, weights);
    }

    @Override
    public int pointCount() {
        return nodes.length;
    }
}
