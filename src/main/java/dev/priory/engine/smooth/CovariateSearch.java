package dev.priory.engine.smooth;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.prior.CovariateEffect;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Adds covariate effects to a fit, singly or all of one covariate's at once. The next is what a score test favours most.
 * Its chi-square must exceed 2 for each effect, plus the largest that chance would give among all on offer, which is about
 * twice the logarithm of their number (Foster and George 1994, Ann. Stat. 22).
 */
public final class CovariateSearch {
    private static final double TOLERANCE = 0.02;

    /** So many patients are needed for each effect. */
    private static final int PATIENTS_PER_EFFECT = 5;

    private final List<CovariateEffect> offered;

    /** Offers the effect of every covariate that varies in the cohort, on every parameter. */
    CovariateSearch(Cohort cohort) {
        offered = cohort.model().covariates().keySet().stream()
                .flatMap(covariate -> IntStream.range(0, cohort.model().space().dimension())
                        .mapToObj(parameter -> effect(cohort, parameter, covariate, null)))
                .flatMap(Optional::stream)
                .toList();
    }

    /** An effect with slope 0. Empty if the covariate does not vary, or has no logarithm where one is asked for. */
    public static Optional<CovariateEffect> effect(
            Cohort cohort, int parameter, String covariate, @Nullable Boolean logarithmic) {
        double[] values = cohort.rows().stream()
                .map(row -> row.subject().course().covariateAtStart(covariate))
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        long distinct = Arrays.stream(values).distinct().count();
        if (distinct < 2) {
            return Optional.empty();
        }
        boolean logs = logarithmic != null ? logarithmic : values[0] > 0 && distinct > 2;
        double[] g = logs ? Arrays.stream(values).map(Math::log).toArray() : values;
        double spread = Math.sqrt(StatUtils.populationVariance(g));
        return spread > 0 && Double.isFinite(spread)
                ? Optional.of(new CovariateEffect(
                        parameter, covariate, logs, StatUtils.mean(g), spread, values[0], values[values.length - 1], 0))
                : Optional.empty();
    }

    /** Goes on from a fit to the same patients. */
    NormalPopulation extend(NormalEm em, NormalPopulation start, Split split) {
        NormalPopulation population = start;
        for (List<CovariateEffect> next = next(em, population, split);
                !next.isEmpty();
                next = next(em, population, split)) {
            population = em.climb(population.with(next), split, TOLERANCE).population();
        }
        return population;
    }

    /** The effects to add to a fit. Empty unless some are worth their price. */
    List<CovariateEffect> next(NormalEm em, NormalPopulation population, Split split) {
        double patients = Vectors.sum(split.counts());
        List<CovariateEffect> open = offered.stream()
                .filter(effect -> population.effects().stream()
                        .noneMatch(taken -> taken.parameter() == effect.parameter()
                                && taken.covariate().equals(effect.covariate())))
                .toList();
        // Where a covariate moves all parameters together, their correlations hide each single effect.
        List<List<CovariateEffect>> additions = Stream.concat(
                        open.stream().map(List::of),
                        open.stream()
                                .collect(Collectors.groupingBy(
                                        CovariateEffect::covariate, TreeMap::new, Collectors.toList()))
                                .values()
                                .stream())
                .distinct()
                .filter(effects -> (population.effects().size() + effects.size()) * PATIENTS_PER_EFFECT <= patients)
                .toList();
        if (additions.isEmpty()) {
            return List.of();
        }
        var now = new Regression(population.dimension(), population.effects());
        List<Regression> larger = additions.stream()
                .map(effects -> new Regression(
                        population.dimension(), population.with(effects).effects()))
                .toList();
        int[] rows = Vectors.positive(split.counts());
        List<NormalEm.Expectation> posteriors = em.expectations(population, rows, null);
        double[][] precision = population.normal().precision();
        double[][] whitening = population.normal().inverseRoot();
        for (int i = 0; i < rows.length; i++) {
            Course course = em.cohort().subject(rows[i]).course();
            Gaussian.Moments moments = posteriors.get(i).moments();
            double[] pull = Matrices.times(
                    precision,
                    Vectors.plus(moments.mean(), -1, population.given(course).mean()));
            // What the patient says about the mean is what their posterior has lost of the prior's variance.
            // The noise of the draws adds to the pull's variance.
            double noise = 1 / posteriors.get(i).effectiveDraws();
            double[][] lost = Matrices.mapEigenvalues(
                    Matrices.sandwich(whitening, moments.covariance()), left -> Math.max(0, 1 - left) + noise);
            double[][] information = Matrices.sandwich(Matrices.transposed(whitening, pull.length), lost);
            double count = split.counts()[rows[i]];
            now.add(course, count, information, pull);
            larger.forEach(regression -> regression.add(course, count, information, pull));
        }
        double[] gains = IntStream.range(0, additions.size())
                .mapToDouble(
                        a -> larger.get(a).chiSquare() - 2 * additions.get(a).size())
                .toArray();
        int best = Vectors.largest(gains);
        return gains[best] - now.chiSquare() > 2 * Math.log(offered.size()) ? additions.get(best) : List.of();
    }
}
