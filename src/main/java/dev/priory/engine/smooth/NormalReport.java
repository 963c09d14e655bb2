package dev.priory.engine.smooth;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.CovariateEffect;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/** The one-component fit as a pharmacometrician reads it. Standard errors come from refits to resampled cohorts. */
public record NormalReport(
        Map<String, ParameterSpread> parameters, List<EffectSize> effects, List<Correlation> correlations) {
    /** Whether a quantity enters as it is, or by its logarithm. */
    public enum Scale {
        LINEAR,
        LOG
    }

    public record Estimate(double value, double standardError) {}

    /**
     * @param typical the median at the covariates' reference values
     * @param variance between patients with the same covariates, on {@code scale}
     */
    public record ParameterSpread(Estimate typical, Scale scale, Estimate variance) {}

    /**
     * The parameter, on its scale, rises by {@code coefficient} for each unit that the covariate, in its {@code form},
     * lies above {@code reference}. With logarithms on both sides, that is an exponent.
     */
    public record EffectSize(
            String parameter,
            String covariate,
            Scale form,
            double reference,
            Estimate coefficient,
            double lowest,
            double highest) {}

    public record Correlation(List<String> between, Estimate value) {}

    static NormalReport of(ParameterSpace space, NormalPopulation fit, List<NormalPopulation> refits) {
        Function<ToDoubleFunction<NormalPopulation>, Estimate> estimate = quantity -> new Estimate(
                quantity.applyAsDouble(fit),
                Math.sqrt(
                        StatUtils.variance(refits.stream().mapToDouble(quantity).toArray())));
        List<String> names = space.names();
        var parameters = new LinkedHashMap<String, ParameterSpread>();
        var correlations = new ArrayList<Correlation>();
        IntStream.range(0, names.size()).forEach(j -> {
            parameters.put(
                    names.get(j),
                    new ParameterSpread(
                            estimate.apply(one -> space.fromScores(one.normal().mean())[j]),
                            scale(space, j),
                            estimate.apply(one -> Math.pow(stretch(space, one, j), 2)
                                    * one.normal().covariance()[j][j])));
            IntStream.range(0, j)
                    .filter(i -> fit.normal().covariance()[i][j] != 0)
                    .forEach(i -> correlations.add(new Correlation(
                            List.of(names.get(i), names.get(j)), estimate.apply(one -> {
                                double[][] covariance = one.normal().covariance();
                                return covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
                            }))));
        });
        List<EffectSize> effects = IntStream.range(0, fit.effects().size())
                .mapToObj(e -> {
                    CovariateEffect effect = fit.effects().get(e);
                    return new EffectSize(
                            names.get(effect.parameter()),
                            effect.covariate(),
                            effect.logarithmic() ? Scale.LOG : Scale.LINEAR,
                            effect.logarithmic() ? Math.exp(effect.centre()) : effect.centre(),
                            estimate.apply(
                                    one -> stretch(space, one, effect.parameter()) * one.slopes()[e] / effect.spread()),
                            effect.lowest(),
                            effect.highest());
                })
                .toList();
        return new NormalReport(parameters, effects, correlations);
    }

    /** Logarithmic for a parameter that cannot be negative. */
    private static Scale scale(ParameterSpace space, int parameter) {
        return space.parameters().get(parameter).min() >= 0 ? Scale.LOG : Scale.LINEAR;
    }

    /** How far the parameter moves on its scale for one unit of its score, within one sd of the mean. Exact for a log-normal prior. */
    private static double stretch(ParameterSpace space, NormalPopulation population, int parameter) {
        double sd = Math.sqrt(population.normal().covariance()[parameter][parameter]);
        double[] axis = Matrices.identity(population.dimension())[parameter];
        double high = space.fromScores(Vectors.plus(population.normal().mean(), sd, axis))[parameter];
        double low = space.fromScores(Vectors.plus(population.normal().mean(), -sd, axis))[parameter];
        return Vectors.finite((scale(space, parameter) == Scale.LOG ? Math.log(high / low) : high - low) / (2 * sd));
    }
}
