package dev.priory.engine.fit;

import dev.priory.engine.report.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The priors of one estimation: the population's, then those of each diagnosis.
 *
 * @param comparison how the population's recommended prior differs from the active one, if there is one
 */
public record EstimationResult(
        List<FittedPrior> priors,
        List<Warning> warnings,
        @Nullable Comparison comparison) {
    /** The prior to serve for the whole population. */
    public FittedPrior recommended() {
        return priors.stream()
                .filter(prior -> prior.recommended() && prior.diagnosis() == null)
                .findFirst()
                .orElseThrow();
    }
}
