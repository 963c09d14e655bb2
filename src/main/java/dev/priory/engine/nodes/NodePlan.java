package dev.priory.engine.nodes;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.report.Warning;
import java.util.List;

/**
 * The nodes of an estimation, and which of them each fit may use. A node that was placed with the help of a patient must
 * be hidden from the fits that are judged on that patient.
 */
public interface NodePlan {
    double[][] nodes();

    /** Equal weights on the nodes that were drawn from the non-informative prior. */
    double[] baseline();

    /** The weights that a fit starts from, summing to 1. It may use only the nodes that have weight here. */
    double[] start(Split split);

    /** The same for the NPMLE, which may also use the nodes that were placed for it alone. */
    default double[] startWithSpikes(Split split) {
        return start(split);
    }

    /** The steps that early stopping takes at least: 0 where the start weights have already learnt from the data. */
    default int fewestSteps() {
        return 1;
    }

    /** Whose posterior samples the first nodes are, if they are any. */
    default List<PooledDraws> pooled() {
        return List.of();
    }

    /** Said once, in the estimation. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** Said by every prior that is fitted on these nodes, and by its predictions. */
    default List<Warning> caveats() {
        return List.of();
    }

    /** Nodes that owe nothing to the data. */
    record Fixed(double[][] nodes) implements NodePlan {
        @Override
        public double[] baseline() {
            return Vectors.filled(nodes.length, 1.0 / nodes.length);
        }

        @Override
        public double[] start(Split split) {
            return baseline();
        }
    }
}
