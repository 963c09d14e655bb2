package dev.priory.engine.prior;

import dev.priory.engine.distribution.Components;
import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One part of a smooth prior: sum_k w_k Normal(u; m_k + B g(c), S), over the scores u of a patient with covariates c.
 * The arrays are not copied, and must not be changed.
 *
 * @param weights those of all a prior's parts together sum to 1
 * @param refits as many in each part of a prior, in the order of {@link Refits}
 */
public record DensityPart(
        double[][] means,
        double[][] covariance,
        double[] weights,
        List<CovariateEffect> effects,
        List<PartRefit> refits) {
    /**
     * The part as it comes out for a resampled cohort.
     *
     * @param slopes one for each effect
     * @param move of all the means
     * @param covariance null where it stays the same
     */
    public record PartRefit(double[] weights, double[] slopes, double[] move, double @Nullable [][] covariance) {
        /** Generated clients send an empty list for one that was never set. */
        public PartRefit {
            covariance = covariance == null || covariance.length == 0 ? null : covariance;
        }
    }

    /** The model's own prior, which no cohort changes. */
    public static DensityPart own(ParameterSpace space) {
        Gaussian own = space.scores();
        return new DensityPart(new double[][] {own.mean()}, own.covariance(), new double[] {1}, List.of(), List.of());
    }

    /** With its weights multiplied, and those of each refit by their own factor. A part without refits stays as it is in each. */
    public DensityPart weighted(double factor, double[] refitFactors) {
        List<PartRefit> scaled = IntStream.range(0, refitFactors.length)
                .mapToObj(b -> {
                    PartRefit refit = refits.isEmpty()
                            ? new PartRefit(weights, slopes(), new double[covariance.length], null)
                            : refits.get(b % refits.size());
                    return new PartRefit(
                            Vectors.scaled(refitFactors[b], refit.weights()),
                            refit.slopes(),
                            refit.move(),
                            refit.covariance());
                })
                .toList();
        return new DensityPart(means, covariance, Vectors.scaled(factor, weights), effects, scaled);
    }

    /** With the weights of another part added, which differs in nothing else. */
    public DensityPart plus(DensityPart other) {
        return new DensityPart(
                means,
                covariance,
                Vectors.plus(weights, 1, other.weights),
                effects,
                IntStream.range(0, refits.size())
                        .mapToObj(b -> {
                            PartRefit refit = refits.get(b);
                            return new PartRefit(
                                    Vectors.plus(
                                            refit.weights(),
                                            1,
                                            other.refits.get(b).weights()),
                                    refit.slopes(),
                                    refit.move(),
                                    refit.covariance());
                        })
                        .toList());
    }

    /** Without the components that have no weight here or in a refit. Empty if none is left. */
    public Optional<DensityPart> pruned() {
        int[] live = IntStream.range(0, weights.length)
                .filter(k -> weights[k] > 0 || refits.stream().anyMatch(refit -> refit.weights()[k] > 0))
                .toArray();
        if (live.length == 0 || live.length == weights.length) {
            return live.length == 0 ? Optional.empty() : Optional.of(this);
        }
        List<PartRefit> kept = refits.stream()
                .map(refit -> new PartRefit(
                        Vectors.select(refit.weights(), live), refit.slopes(), refit.move(), refit.covariance()))
                .toList();
        return Optional.of(
                new DensityPart(Vectors.select(means, live), covariance, Vectors.select(weights, live), effects, kept));
    }

    public double[] slopes() {
        return effects.stream().mapToDouble(CovariateEffect::slope).toArray();
    }

    public ScoreMixture.Part given(Course course) {
        int[] live = Vectors.positive(weights);
        return new ScoreMixture.Part(
                new Components(Vectors.select(means, live), covariance),
                Vectors.select(weights, live),
                shift(course, slopes()));
    }

    /** Each refit's log density at points that are given by coordinate. */
    double[][] refitLogDensities(Course course, double[][] columns) {
        double[][] allWeights = refits.stream().map(PartRefit::weights).toArray(double[][]::new);
        double[][] shifts = refits.stream()
                .map(refit -> Vectors.plus(shift(course, refit.slopes()), 1, refit.move()))
                .toArray(double[][]::new);
        if (refits.stream().allMatch(refit -> refit.covariance() == null)) {
            return new Components(means, covariance).logDensities(columns, allWeights, shifts);
        }
        double[][] logs = new double[refits.size()][];
        Arrays.setAll(
                logs,
                b -> new Components(
                                means, Objects.requireNonNullElse(refits.get(b).covariance(), covariance))
                        .logDensities(columns, new double[][] {allWeights[b]}, new double[][] {shifts[b]})[0]);
        return logs;
    }

    private double[] shift(Course course, double[] slopes) {
        return CovariateEffect.shift(
                IntStream.range(0, slopes.length)
                        .mapToObj(e -> effects.get(e).withSlope(slopes[e]))
                        .toList(),
                course,
                covariance.length);
    }
}
