package dev.priory.engine.nodes;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.List;

/** A cohort, its nodes and their likelihoods: what all the methods work on. */
public record Study(
        CohortForecasts forecasts,
        NodePlan plan,
        LikelihoodMatrix matrix,
        ErrorLaw error,
        List<Split> folds,
        long seed) {
    public Cohort cohort() {
        return forecasts.cohort();
    }

    public int nodeCount() {
        return forecasts.nodes().length;
    }
}
