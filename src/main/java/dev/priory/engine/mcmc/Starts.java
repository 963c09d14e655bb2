package dev.priory.engine.mcmc;

import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Optional;
import java.util.SplittableRandom;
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
    private static final int PATIENCE = 3;
    private static final double FIRST_DAMPING = 100;

    /** In prior sds. */
    private static final double SHAKE = 0.05;

    private static final double[] DAMPING_FACTORS = {0.1, 0.3, 1, 3, 10, 30, 100, 1000};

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
        double[] point = centre.clone();
        Target.Value value = first;
        double damping = FIRST_DAMPING;
        int idle = 0;
        for (int step = 0; step < MOST_STEPS && idle < PATIENCE; step++) {
            workers.checkStop();
            double[][] slopes = GaussNewton.slopes(target, point, value, spreads);
            double[] pull = new double[point.length];
            for (int j = 0; j < pull.length; j++) {
                pull[j] = GaussNewton.dot(slopes[j], value.residuals()) + (centre[j] - point[j]) / spreads[j];
            }
            double[][] gram = GaussNewton.gram(slopes);
            double[][] trials = new double[DAMPING_FACTORS.length][point.length];
            for (int t = 0; t < trials.length; t++) {
                double[] move = GaussNewton.factor(gram, 1 + damping * DAMPING_FACTORS[t])
                        .getSolver()
                        .solve(new ArrayRealVector(pull))
                        .toArray();
                for (int j = 0; j < move.length; j++) {
                    trials[t][j] = point[j] + move[j] * spreads[j];
                }
            }
            Target.Value[] tried = target.at(trials);
            int best = IntStream.range(0, trials.length)
                    .boxed()
                    .min(Comparator.comparingDouble(t -> cost(trials[t], tried[t], centre, spreads)))
                    .orElseThrow();
            double gain = cost(point, value, centre, spreads) - cost(trials[best], tried[best], centre, spreads);
            if (gain > 0) {
                point = trials[best];
                value = tried[best];
                damping *= DAMPING_FACTORS[best];
            }
            idle = gain > 0.05 ? 0 : idle + 1;
            damping = idle == 0 ? damping : FIRST_DAMPING * idle * idle;
        }
        return point;
    }

    private static double cost(double[] point, Target.Value value, double[] centre, double[] spreads) {
        double cost = value.logDensity() > Double.NEGATIVE_INFINITY ? -value.logLikelihood() : Double.POSITIVE_INFINITY;
        for (int j = 0; j < point.length; j++) {
            double z = (point[j] - centre[j]) / spreads[j];
            cost += z * z / 2;
        }
        return cost;
    }
}
