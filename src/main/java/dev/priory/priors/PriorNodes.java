package dev.priory.priors;

import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A prior's numbers. Each node has one value for each parameter, in the order of {@code parameters}, and one weight.
 * The other fields carry what else its predictions depend on.
 */
public record PriorNodes(
        List<String> parameters,
        double[][] nodes,
        double[] weights,
        @Nullable Double errorScale,
        @Nullable Map<String, ObservableError> error,
        @Nullable Double temperature,
        @Nullable List<Warning> caveats,
        @Nullable Integer patients,
        double @Nullable [][] refits,
        @Nullable List<PooledDraws> pooled,
        @Nullable PriorDensity density) {

    public PriorNodes(List<String> parameters, double[][] nodes, double[] weights) {
        this(parameters, nodes, weights, null, null, null, null, null, null, null, null);
    }

    /** {@code landmarks} are the parameters' values at three scores. They show whether another model has the same scores. */
    public record PriorDensity(double[][] landmarks, List<DensityPart> parts) {}
}
