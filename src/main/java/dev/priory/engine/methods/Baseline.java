package dev.priory.engine.methods;

import dev.priory.engine.weights.WeightFit;
import java.util.List;

/** The model's own prior, which the paper calls non-informative: equal weights on the nodes that were drawn from it. */
public record Baseline(NodeBasis basis) implements PriorMethod {
    @Override
    public List<Tuning> tunings() {
        return List.of(Tuning.plain(
                Method.NON_INFORMATIVE,
                (split, near, tolerance, workers) ->
                        new WeightFit(basis.study().plan().baseline(), 0, 0, 0, 0, WeightFit.Ending.FIXED_STEPS, 0)));
    }

    @Override
    public Tuning.Solver unsmoothed() {
        return NpmleMethod.converged(basis, split -> basis.study().plan().baseline());
    }
}
