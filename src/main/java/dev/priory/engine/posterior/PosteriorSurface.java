package dev.priory.engine.posterior;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.BatchSimulator;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.DampedAscent;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One patient's log posterior over the scores, to climb and to read its curvature. Not thread-safe. */
final class PosteriorSurface implements DampedAscent.Surface<PosteriorSurface.Place> {
    private static final int MOST_STEPS = 60;

    /** In prior sds: wide enough that the integrator's error does not drown the difference. */
    private static final double DIFFERENCE = 1e-3;

    record Place(double[] point, double logPrior, double logLikelihood, PatientLikelihood.Expected expected) {}

    /** {@code information} is the likelihood's, and {@code gradient} the whole posterior's. */
    private record Slopes(double[] gradient, double[][] information) {}

    private final ParameterSpace space;
    private final PatientLikelihood likelihood;
    private final ScoreMixture prior;
    private final BatchSimulator simulator;
    private final Workers workers;

    PosteriorSurface(Model model, Course course, PatientLikelihood likelihood, ScoreMixture prior, Workers workers) {
        this.space = model.space();
        this.likelihood = likelihood;
        this.prior = prior;
        this.workers = workers;
        simulator = model.batchSimulator(course, likelihood.sites());
    }

    Place at(double[] point) {
        return at(new double[][] {point}).get(0);
    }

    Place mode(double[] start) {
        return DampedAscent.climb(this, at(start), DampedAscent.Damping.oneByOne(), MOST_STEPS);
    }

    /**
     * The normal that matches the posterior's curvature at a place. Where only the prior holds the point, its variance is
     * the prior's over {@code tightening}.
     */
    Gaussian normalAt(Place place, double tightening) {
        double[][] precision = Matrices.plus(slopes(place).information(), tightening, prior.precisionAt(place.point()));
        return new Gaussian(place.point(), Matrices.inverse(precision));
    }

    @Override
    public double height(Place place) {
        return place.logPrior() + place.logLikelihood();
    }

    @Override
    public Function<double[], List<Place>> stepsFrom(Place place) {
        Slopes slopes = slopes(place);
        double[][] held = prior.precisionAt(place.point());
        double[][] curvature = Matrices.plus(slopes.information(), 1, held);
        return dampings -> at(Arrays.stream(dampings)
                .mapToObj(damping -> {
                    double[][] damped = Matrices.scaled(1, curvature);
                    IntStream.range(0, damped.length)
                            .forEach(j -> damped[j][j] += damping * (curvature[j][j] + 10 * held[j][j]));
                    double[] move = Matrices.times(Matrices.inverse(damped), slopes.gradient());
                    // A linear picture is not to be trusted across the whole prior, and far nodes can be slow to
                    // simulate.
                    return Vectors.plus(place.point(), Math.min(1, 2 / Math.sqrt(Vectors.dot(move, move))), move);
                })
                .toArray(double[][]::new));
    }

    private Slopes slopes(Place place) {
        int dimension = place.point().length;
        double[][] moved = Arrays.stream(Matrices.identity(dimension))
                .map(axis -> Vectors.plus(place.point(), DIFFERENCE, axis))
                .toArray(double[][]::new);
        List<Place> nearby = at(moved);
        double[] gradient = nearby.stream()
                .mapToDouble(there -> (there.logPrior() - place.logPrior()) / DIFFERENCE)
                .toArray();
        double[][] information = new double[dimension][dimension];
        likelihood.addSlopes(
                place.expected(),
                nearby.stream().map(Place::expected).toArray(PatientLikelihood.Expected[]::new),
                Vectors.filled(dimension, DIFFERENCE),
                1,
                gradient,
                information);
        boolean usable = Vectors.dot(gradient, gradient) < 1e200
                && IntStream.range(0, dimension).allMatch(j -> information[j][j] < 1e100);
        return usable
                ? new Slopes(gradient, information)
                : new Slopes(new double[dimension], new double[dimension][dimension]);
    }

    private List<Place> at(double[][] points) {
        workers.checkStop();
        simulator.run(Arrays.stream(points).map(space::fromScores).toArray(double[][]::new), points.length);
        double[] logPriors = prior.logDensities(Matrices.transposed(points, space.dimension()));
        return IntStream.range(0, points.length)
                .mapToObj(i -> {
                    PatientLikelihood.Expected expected = likelihood.expected(PatientLikelihood.outputs(simulator, i));
                    return new Place(points[i], logPriors[i], likelihood.logLikelihood(expected), expected);
                })
                .toList();
    }
}
