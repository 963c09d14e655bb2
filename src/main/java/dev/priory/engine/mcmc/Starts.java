package dev.priory.engine.mcmc;

import dev.priory.engine.numerics.DampedAscent;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;

/**
 * Finds a start for each chain, and moves it by Levenberg-Marquardt steps to a nearby point that fits the data.
 *
 * <p>The starts are prior draws, picked in proportion to their likelihood. In many dimensions no draw is any good and the
 * same few come up again; the nominal point, shaken a little, then takes their place.
 */
final class Starts {
    private static final int MOST_STEPS = 40;

    /** In prior sds. */
    private static final double SHAKE = 0.05;

    private Starts() {}

    /** Empty if no prior draw has a likelihood. */
    static Optional<double[][]> find(
            Target target, int chains, double[] spreads, SplittableRandom random, Workers workers) {
        double[][] draws = target.priorDraws();
        Target.Value[] values = target.at(draws);
        int[] usable = IntStream.range(0, draws.length)
                .filter(i -> values[i].logDensity() > Double.NEGATIVE_INFINITY)
                .toArray();
        if (usable.length == 0) {
            return Optional.empty();
        }
        double[][] starts = new double[chains][];
        var picked = new HashSet<Integer>();
        for (int c = 0; c < chains; c++) {
            // Gumbel noise turns the largest log-likelihood into a draw in proportion to the likelihoods.
            double[] keys = Arrays.stream(usable)
                    .mapToDouble(i -> values[i].logLikelihood() - Math.log(-Math.log(random.nextDouble())))
                    .toArray();
            int first = usable[
                    IntStream.range(0, keys.length)
                            .boxed()
                            .max(Comparator.comparingDouble(i -> keys[i]))
                            .orElseThrow()];
            double[] shaken = IntStream.range(0, spreads.length)
                    .mapToDouble(j -> draws[0][j] + SHAKE * spreads[j] * Streams.normal(random))
                    .toArray();
            Target.Value there = target.at(new double[][] {shaken})[0];
            boolean nominal = (c == 0 || !picked.add(first)) && there.logDensity() > Double.NEGATIVE_INFINITY;
            starts[c] = nominal
                    ? descend(target, shaken, there, spreads, workers)
                    : descend(target, draws[first], values[first], spreads, workers);
        }
        replaceStragglers(starts, target.at(starts));
        return Optional.of(starts);
    }

    /** A chain that starts in a far worse mode would stay there, and fill its share of the nodes with misfits. */
    private static void replaceStragglers(double[][] starts, Target.Value[] values) {
        double best = Arrays.stream(values)
                .mapToDouble(Target.Value::logLikelihood)
                .max()
                .orElseThrow();
        double allowed = 8 + 0.1 * values[0].outputs().length;
        int[] good = IntStream.range(0, starts.length)
                .filter(c -> values[c].logLikelihood() >= best - allowed)
                .toArray();
        for (int c = 0; c < starts.length; c++) {
            starts[c] = values[c].logLikelihood() >= best - allowed ? starts[c] : starts[good[c % good.length]].clone();
        }
    }

    private static double[] descend(
            Target target, double[] centre, Target.Value first, double[] spreads, Workers workers) {
        return DampedAscent.climb(
                        new NearStart(target, centre, spreads, workers),
                        new Place(centre.clone(), first),
                        DampedAscent.Damping.sideBySide(),
                        MOST_STEPS)
                .point();
    }

    private record Place(double[] point, Target.Value value) {}

    /** The likelihood, times a normal around the start with the prior's spreads. */
    private record NearStart(Target target, double[] centre, double[] spreads, Workers workers)
            implements DampedAscent.Surface<Place> {
        @Override
        public double height(Place place) {
            Target.Value value = place.value();
            double height =
                    value.logDensity() > Double.NEGATIVE_INFINITY ? value.logLikelihood() : Double.NEGATIVE_INFINITY;
            for (int j = 0; j < centre.length; j++) {
                double z = (place.point()[j] - centre[j]) / spreads[j];
                height -= z * z / 2;
            }
            return height;
        }

        @Override
        public Function<double[], List<Place>> stepsFrom(Place place) {
            workers.checkStop();
            double[] point = place.point();
            double[][] slopes = GaussNewton.slopes(target, point, place.value(), spreads);
            double[] pull = new double[point.length];
            Arrays.setAll(
                    pull, j -> Vectors.dot(slopes[j], place.value().residuals()) + (centre[j] - point[j]) / spreads[j]);
            double[][] gram = GaussNewton.gram(slopes);
            return dampings -> {
                double[][] trials = new double[dampings.length][point.length];
                for (int t = 0; t < trials.length; t++) {
                    double[] move = GaussNewton.factor(gram, 1 + dampings[t])
                            .getSolver()
                            .solve(new ArrayRealVector(pull))
                            .toArray();
                    Arrays.setAll(trials[t], j -> point[j] + move[j] * spreads[j]);
                }
                Target.Value[] values = target.at(trials);
                return IntStream.range(0, trials.length)
                        .mapToObj(t -> new Place(trials[t], values[t]))
                        .toList();
            };
        }
    }
}
