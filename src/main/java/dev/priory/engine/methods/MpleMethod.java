package dev.priory.engine.methods;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Mple;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The maximum penalised likelihood estimate: the weights that maximise sum_m log f_m + gamma I(w), where I is the mutual
 * information of parameters and measurements.
 *
 * <p>The paper penalises by the entropy of the measurements, which is I plus a constant where the error is additive. It
 * climbs by projected gradient steps. Here {@code iterations} counts multiplicative steps, which need no step size, and
 * without it Newton's method runs until the optimality gap certifies the result.
 *
 * @param gamma null lets held-out patients choose
 */
public record MpleMethod(
        Basis basis, @Nullable Double gamma, @Nullable Integer iterations) implements PriorMethod {
    /** Per patient. The paper chose 0.16 for its springs and 0.53 for its cycles. */
    private static final double[] GAMMAS = {5, 1.5, 0.5, 0.15, 0.05, 0.015};

    @Override
    public List<Tuning> tunings() {
        DoubleStream gammas = gamma != null
                ? DoubleStream.of(gamma)
                : Arrays.stream(GAMMAS)
                        .map(perPatient -> perPatient * basis.cohort().size());
        return gammas.mapToObj(value -> new Tuning(Method.MPLE, value, null, () -> solver(value)))
                .toList();
    }

    @Override
    public Tuning.Solver unsmoothed() {
        return NpmleMethod.converged(basis, basis::start);
    }

    private Tuning.Solver solver(double forAll) {

        return (split, near, tolerance, workers) -> {
            Information penalty = basis.information(split);
            double[] start = basis.start(split);
            Mixture mixture = Mixture.within(basis.matrix(split), split.counts(), start);
            // A fold has fewer patients, and keeps the same balance between them and the penalty.
            double weight = forAll * Vectors.sum(split.counts()) / split.counts().length;
            return iterations != null
                    ? Mple.steps(mixture, penalty, weight, start, iterations, workers)
                    : Mple.solve(
                            mixture,
                            penalty,
                            weight,
                            Objects.requireNonNullElse(near, start),
                            tolerance,
                            Tuning.MOST_ROUNDS,
                            workers);
        };
    }
}
