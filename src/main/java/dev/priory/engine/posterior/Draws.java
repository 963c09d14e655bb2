package dev.priory.engine.posterior;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Points that cover one patient's posterior, in scores. Each stands for a volume, so the integral of any function that
 * lives there is about the sum of its values times these volumes. Another prior or error then needs no new simulation.
 *
 * @param columns the points, by coordinate
 * @param logPriors with {@code logLikelihoods}, those that the points were drawn for
 * @param forecasts one for each of the patient's measurements
 */
public record Draws(
        double[][] columns,
        double[] logVolumes,
        double[] logPriors,
        double[] logLikelihoods,
        List<Forecast> forecasts) {
    public int count() {
        return logVolumes.length;
    }

    public double[] point(int place) {
        return Matrices.column(columns, place);
    }

    public double[][] nodes(ParameterSpace space) {
        return IntStream.range(0, count())
                .mapToObj(i -> space.fromScores(point(i)))
                .toArray(double[][]::new);
    }

    /** The logarithm of each point's volume times its likelihood. A prior's log density completes its weight. */
    public double[] logMasses() {
        return Vectors.plus(logVolumes, 1, logLikelihoods);
    }

    public Posterior posterior() {
        return Posterior.of(logPriors, logMasses(), 1);
    }

    /** The log-likelihood of the patient's measurements under any prior that the points cover. */
    public double logEvidence(ScoreMixture prior) {
        return Vectors.softmax(Vectors.plus(logMasses(), 1, prior.logDensities(columns)));
    }

    /** The same points under another error. */
    public Draws rescored(PatientLikelihood likelihood) {
        return new Draws(columns, logVolumes, logPriors, likelihood.logLikelihoods(forecasts, count()), forecasts);
    }

    /** At most so many points that cover the same posterior. */
    public Draws thinned(int most) {
        return thinned(posterior().weights(), most);
    }

    /** The same points with their volumes scaled, so that they give a prior exactly this evidence. */
    public Draws anchored(ScoreMixture prior, double logEvidence) {
        double change = logEvidence - logEvidence(prior);
        return new Draws(
                columns,
                Arrays.stream(logVolumes).map(log -> log + change).toArray(),
                logPriors,
                logLikelihoods,
                forecasts);
    }

    /** At most so many points, picked in proportion to weights that sum to 1, and evenly along the first coordinate. */
    public Draws thinned(double[] weights, int most) {
        double[] counts = Vectors.pickCounts(weights, Vectors.order(columns[0]), most);
        int[] places = Vectors.positive(counts);
        return new Draws(
                Arrays.stream(columns)
                        .map(column -> Vectors.select(column, places))
                        .toArray(double[][]::new),
                Arrays.stream(places)
                        .mapToDouble(i -> logVolumes[i] + Math.log(counts[i] / most / weights[i]))
                        .toArray(),
                Vectors.select(logPriors, places),
                Vectors.select(logLikelihoods, places),
                forecasts.stream().map(forecast -> forecast.select(places)).toList());
    }

    /** The point where the posterior is densest. */
    public double[] peak() {
        return point(Vectors.largest(Vectors.plus(logPriors, 1, logLikelihoods)));
    }
}
