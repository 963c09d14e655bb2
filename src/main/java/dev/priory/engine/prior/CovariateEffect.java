package dev.priory.engine.prior;

import dev.priory.engine.patient.Course;
import java.util.List;

/**
 * How a covariate moves the mean of one parameter's score: by {@code slope} times g, where g is the covariate's value at
 * the start, or its logarithm, less {@code centre} and over {@code spread}. A missing value has no effect.
 *
 * @param parameter its place in the model
 * @param lowest with {@code highest}, the values that the cohort had
 */
public record CovariateEffect(
        int parameter,
        String covariate,
        boolean logarithmic,
        double centre,
        double spread,
        double lowest,
        double highest,
        double slope) {
    /** g. A value that has no logarithm counts as the lowest that was seen. */
    public double standardised(Course course) {
        Double value = course.covariateAtStart(covariate);
        return value == null ? 0 : standardised(value);
    }

    public double standardised(double value) {
        return ((logarithmic ? Math.log(value > 0 ? value : lowest) : value) - centre) / spread;
    }

    public CovariateEffect withSlope(double other) {
        return new CovariateEffect(parameter, covariate, logarithmic, centre, spread, lowest, highest, other);
    }

    /** What all the effects together add to the scores' mean. */
    public static double[] shift(List<CovariateEffect> effects, Course course, int dimension) {
        double[] shift = new double[dimension];
        effects.forEach(effect -> shift[effect.parameter()] += effect.slope() * effect.standardised(course));
        return shift;
    }
}
