package dev.priory.engine.smooth;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.prior.CovariateEffect;
import dev.priory.engine.prior.DensityPart;
import java.util.List;
import java.util.stream.Stream;

/** A population whose scores are normal around a mean that may follow covariates, with the error of its readings. */
public record NormalPopulation(Gaussian normal, List<CovariateEffect> effects, ErrorLaw error) {
    static NormalPopulation own(Model model) {
        return new NormalPopulation(model.space().scores(), List.of(), new ErrorLaw(1));
    }

    int dimension() {
        return normal.mean().length;
    }

    double[] shift(Course course) {
        return CovariateEffect.shift(effects, course, dimension());
    }

    Gaussian given(Course course) {
        return normal.at(Vectors.plus(normal.mean(), 1, shift(course)));
    }

    ScoreMixture density(Course course) {
        return new ScoreMixture(List.of(ScoreMixture.Part.of(given(course), 1)));
    }

    double[] slopes() {
        return effects.stream().mapToDouble(CovariateEffect::slope).toArray();
    }

    NormalPopulation with(List<CovariateEffect> more) {
        return new NormalPopulation(
                normal, Stream.concat(effects.stream(), more.stream()).toList(), error);
    }

    NormalPopulation at(double[] mean) {
        return new NormalPopulation(normal.at(mean), effects, error);
    }

    NormalPopulation with(ErrorLaw other) {
        return new NormalPopulation(normal, effects, other);
    }

    /** The same population for someone who knows no covariate: their effects, taken as independent, join the variance. */
    NormalPopulation withoutEffects() {
        double[][] covariance = Matrices.scaled(1, normal.covariance());
        effects.stream().map(CovariateEffect::covariate).distinct().forEach(covariate -> {
            double[] slopes = new double[dimension()];
            effects.stream()
                    .filter(effect -> effect.covariate().equals(covariate))
                    .forEach(effect -> slopes[effect.parameter()] += effect.slope());
            Matrices.addOuter(1, slopes, covariance);
        });
        return new NormalPopulation(new Gaussian(normal.mean(), covariance), List.of(), error);
    }

    /** The refits have the same effects. */
    public DensityPart part(List<NormalPopulation> refits) {
        return new DensityPart(
                new double[][] {normal.mean()},
                normal.covariance(),
                new double[] {1},
                effects,
                refits.stream()
                        .map(refit -> new DensityPart.PartRefit(
                                new double[] {1},
                                refit.slopes(),
                                Vectors.plus(refit.normal.mean(), -1, normal.mean()),
                                refit.normal.covariance()))
                        .toList());
    }
}
