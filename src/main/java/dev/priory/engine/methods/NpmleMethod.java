package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.EmIteration;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Npmle;
import dev.priory.engine.weights.WeightFit;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The nonparametric maximum likelihood estimate: the weights that maximise sum_m log f_m.
 *
 * <p>The paper approaches it by a fixed number of EM steps, as a request with {@code iterations} does. Otherwise Newton's
 * method runs until the optimality gap certifies the result.
 */
public record NpmleMethod(Basis basis, @Nullable Integer iterations) implements PriorMethod {
    @Override
    public List<Tuning> tunings() {
        return List.of(Tuning.plain(
                Method.NPMLE,
                (split, near, tolerance, workers) -> fit(
                        basis.matrix(split),
                        split.counts(),
                        basis.startWithSpikes(split),
                        iterations,
                        near,
                        tolerance,
                        workers)));
    }

    @Override
    public Tuning.Solver unsmoothed() {
        return converged(basis, basis::startWithSpikes);
    }

    /** Runs to convergence on the nodes that {@code start} gives weight to. */
    static Tuning.Solver converged(Basis basis, Function<Split, double[]> start) {
        return (split, near, tolerance, workers) ->
                fit(basis.matrix(split), split.counts(), start.apply(split), null, near, tolerance, workers);
    }

    /** Exactly so many EM steps from the start, or to convergence where {@code steps} is null. */
    static WeightFit fit(
            LikelihoodMatrix matrix,
            double[] rowWeights,
            double[] start,
            @Nullable Integer steps,
            double @Nullable [] near,
            double tolerance,
            Workers workers) {
        Mixture mixture = Mixture.within(matrix, rowWeights, start);
        return steps != null
                ? EmIteration.run(mixture, start, steps, workers)
                : Npmle.solve(mixture, Objects.requireNonNullElse(near, start), tolerance, Tuning.MOST_ROUNDS, workers);
    }
}
