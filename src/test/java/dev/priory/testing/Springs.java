package dev.priory.testing;

import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The spring example of Klebanov et al.: two boxes of 150 springs, each measured once, and the error of a prior on them. */
public final class Springs {
    public static final Model MODEL = Models.bundled("spring");

    private static final double[][] FINE =
            IntStream.range(0, 4901).mapToObj(i -> new double[] {1 + 0.01 * i}).toArray(double[][]::new);
    private static final Map<Double, Double> VERDICTS = new ConcurrentHashMap<>();
    private static final double[] TRUE_WEIGHTS = Arrays.stream(FINE)
            .mapToDouble(node -> density(node[0], 15) + density(node[0], 30))
            .toArray();

    private Springs() {}

    public static List<Subject> cohort(long seed) {
        SplittableRandom random = Streams.of(seed, "springs");
        return IntStream.range(0, 300)
                .mapToObj(i -> {
                    double stiffness = stiffness(i, random);
                    return new Subject(
                            "s" + i,
                            i < 150 ? "soft" : "stiff",
                            Course.NONE,
                            List.of(Measurement.of(1, "position", position(stiffness) + Streams.normal(random))));
                })
                .toList();
    }

    /** Draws the stiffness of one of a cohort's 300 springs. */
    public static double stiffness(int spring, SplittableRandom random) {
        return (spring < 150 ? 15 : 30) * (1 + 0.15 * Streams.normal(random));
    }

    /** The closed form at t = 1. */
    public static double position(double stiffness) {
        return position(stiffness, 1);
    }

    public static double position(double stiffness, double time) {
        return -10 * Math.cos(Math.sqrt(stiffness / 0.7) * time);
    }

    /** The same for any prior. A density is taken on a fine grid of scores. */
    public static double error(List<Subject> cohort, PopulationPrior prior) {
        if (!(prior instanceof SmoothPrior smooth)) {
            DiscretePrior points = prior.points(MODEL.space());
            return error(cohort, points.nodes(), points.weights());
        }
        double[] scores =
                IntStream.range(0, 2_000).mapToDouble(i -> -5 + 0.005 * i).toArray();
        return error(
                cohort,
                Arrays.stream(scores)
                        .mapToObj(score -> MODEL.space().fromScores(new double[] {score}))
                        .toArray(double[][]::new),
                Arrays.stream(smooth.given(Course.NONE).logDensities(new double[][] {scores}))
                        .map(Math::exp)
                        .toArray());
    }

    /** The root mean square distance of the cohort's success rates from those under the true prior. */
    public static double error(List<Subject> cohort, double[][] nodes, double[] weights) {
        DoubleUnaryOperator truth = rate(FINE, TRUE_WEIGHTS);
        DoubleUnaryOperator estimate = rate(nodes, weights);
        double squares = cohort.stream()
                .mapToDouble(subject -> subject.measurements().get(0).value())
                .map(z -> Math.pow(estimate.applyAsDouble(z) - truth.applyAsDouble(z), 2))
                .sum();
        return Math.sqrt(squares / (cohort.size() - 1));
    }

    /** The success rate as a function of the measurement, by Bayes' rule on the closed form. */
    public static DoubleUnaryOperator rate(double[][] nodes, double[] weights) {
        double[][] unseen = Arrays.stream(nodes)
                .filter(node -> !VERDICTS.containsKey(node[0]))
                .toArray(double[][]::new);
        double[] judged = MODEL.judge(Course.NONE, MODEL.treatments().get("pulses"), unseen, Workers.allCores());
        IntStream.range(0, unseen.length).forEach(k -> VERDICTS.put(unseen[k][0], judged[k]));
        double[] positions =
                Arrays.stream(nodes).mapToDouble(node -> position(node[0])).toArray();
        double[] verdicts =
                Arrays.stream(nodes).mapToDouble(node -> VERDICTS.get(node[0])).toArray();
        return z -> {
            double successes = 0;
            double total = 0;
            for (int k = 0; k < nodes.length; k++) {
                double v = weights[k] * Math.exp(-0.5 * (z - positions[k]) * (z - positions[k]));
                successes += v * verdicts[k];
                total += v;
            }
            return successes / total;
        };
    }

    private static double density(double stiffness, double mean) {
        return Math.exp(-0.5 * Math.pow((stiffness - mean) / (0.15 * mean), 2)) / mean;
    }
}
