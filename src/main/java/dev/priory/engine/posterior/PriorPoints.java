package dev.priory.engine.posterior;

import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Marginals;
import dev.priory.engine.prior.Refits;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A prior's points, with what predictions keep of them. Points that neither it nor a refit weighs are left out. Thread-safe. */
final class PriorPoints {
    final double[][] nodes;
    final double[] weights;
    final double[] logWeights;
    final @Nullable Refits refits;
    final Marginals marginals;
    final ForecastCache outputs;

    PriorPoints(Model model, DiscretePrior prior) {
        Refits all = prior.refits();
        int[] live = IntStream.range(0, prior.weights().length)
                .filter(k -> prior.weights()[k] > 0 || (all != null && all.reach(k)))
                .toArray();
        nodes = Vectors.select(prior.nodes(), live);
        weights = Vectors.select(prior.weights(), live);
        logWeights = Posterior.logs(weights);
        refits = all == null ? null : all.select(live);
        marginals = new Marginals(model.space(), nodes);
        outputs = new ForecastCache(model, nodes, prior.error());
    }
}
