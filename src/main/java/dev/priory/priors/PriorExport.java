package dev.priory.priors;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.prior.SmoothPrior;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Writes a prior as {@link PriorNodes}. {@link PriorImport} reads it back. */
final class PriorExport {
    private PriorExport() {}

    /** The prior as weights on points, with what says how to weigh a patient's measurements on them. */
    static PriorNodes nodes(ParameterSpace space, PopulationPrior prior) {
        return of(space, prior, null, null, null, null);
    }

    static PriorNodes whole(ParameterSpace space, PopulationPrior prior) {
        if (prior instanceof SmoothPrior smooth) {
            return of(
                    space,
                    prior,
                    prior.patients(),
                    null,
                    null,
                    new PriorNodes.PriorDensity(landmarks(space), smooth.parts()));
        }
        DiscretePrior points = prior.points(space);
        Refits refits = points.refits();
        return of(
                space,
                prior,
                refits == null ? null : prior.patients(),
                refits == null ? null : refits.doubles(),
                points.pooled().isEmpty() ? null : points.pooled(),
                null);
    }

    static double[][] landmarks(ParameterSpace space) {
        return DoubleStream.of(-2, 0, 2)
                .mapToObj(score -> space.fromScores(Vectors.filled(space.dimension(), score)))
                .toArray(double[][]::new);
    }

    private static PriorNodes of(
            ParameterSpace space,
            PopulationPrior prior,
            @Nullable Integer patients,
            double @Nullable [][] refits,
            @Nullable List<PooledDraws> pooled,
            PriorNodes.@Nullable PriorDensity density) {
        DiscretePrior points = prior.points(space);
        ErrorLaw error = prior.error();
        return new PriorNodes(
                space.names(),
                points.nodes(),
                points.weights(),
                error.scale() == 1 ? null : error.scale(),
                error.learned().isEmpty() ? null : error.learned(),
                prior.temperature() == 1 ? null : prior.temperature(),
                prior.caveats().isEmpty() ? null : prior.caveats(),
                patients,
                refits,
                pooled,
                density);
    }
}
