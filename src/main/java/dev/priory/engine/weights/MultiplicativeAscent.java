package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * A multiplicative step that never lowers the objective: EM for the data and Blahut-Arimoto for the information, at once.
 *
 * <p>With new weights w_k exp(u_k), the objective gains at least sum_k w_k (d_k u_k + gamma exp(u_k) (D_k - u_k)) -
 * gamma I(w). That bound is largest where d_k exp(-u_k) + gamma (D_k - u_k) is the same lambda for all k, and lambda is
 * set so that the weights sum to 1. At gamma = 0 this is the step of {@link EmIteration}; without data it is
 * Blahut-Arimoto's.
 */
final class MultiplicativeAscent {
    private static final int MOST_ITERATIONS = 60;

    private MultiplicativeAscent() {}

    static WeightFit run(Objective objective, double[] start, int steps, Workers workers) {
        if (steps < 0) {
            throw new IllegalArgumentException("the number of steps must not be negative: " + steps);
        }
        ObjectiveValue point = objective.at(Weights.start(start, objective.allowed()), workers);
        for (int i = 0; i < steps; i++) {
            point = objective.at(step(objective, point), workers);
        }
        return objective.fit(point, steps, WeightFit.Ending.FIXED_STEPS);
    }

    static double[] step(Objective objective, ObjectiveValue point) {
        double[] weights = point.weights().clone();
        if (objective.gamma() > 0) {
            penalisedStep(objective.gamma(), point, weights);
        } else if (point.level() > 0) {
            for (int k = 0; k < weights.length; k++) {
                weights[k] *= point.dataGradient()[k];
            }
        }
        return Weights.normalise(weights);
    }

    /** The logarithm of the weights' sum is convex and falls in lambda, so Newton's method finds its zero. */
    private static void penalisedStep(double gamma, ObjectiveValue point, double[] weights) {
        int[] support = Weights.support(weights);
        int count = support.length;
        double[] logData = new double[count];
        Arrays.setAll(logData, i -> Math.log(point.dataGradient()[support[i]]) - Math.log(gamma));
        double[] y = new double[count];
        double[] u = new double[count];
        double[] factors = new double[count];
        double lambda = point.level() / gamma;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            for (int i = 0; i < count; i++) {
                // y = d exp(-u) / gamma solves y + log y = z.
                double excess = point.informationGradient()[support[i]] - lambda;
                y[i] = wrightOmega(logData[i] - excess, y[i]);
                u[i] = y[i] > 1 ? logData[i] - Math.log(y[i]) : excess + y[i];
            }
            double max = Kernels.BEST.max(u);
            Kernels.BEST.exp(u, max, factors);
            double sum = 0;
            double slope = 0;
            for (int i = 0; i < count; i++) {
                double weight = point.weights()[support[i]] * factors[i];
                weights[support[i]] = weight;
                sum += weight;
                slope += weight / (1 + y[i]);
            }
            double logSum = max + Math.log(sum);
            if (Math.abs(logSum) < 1e-10) {
                return;
            }
            lambda += logSum * sum / slope;
        }
    }

    /** The y with y + log y = z, by Newton's method from a guess, or from none if that is 0. */
    private static double wrightOmega(double z, double guess) {
        if (z < -37) {
            return 0;
        }
        double y = guess;
        double residual = y > 0 ? z - y - Math.log(y) : Double.POSITIVE_INFINITY;
        if (Math.abs(residual) > 0.5 * (1 + y)) {
            y = z > 1 ? z - Math.log(z) : 1 / (1 + Math.exp(-z));
            residual = z - y - Math.log(y);
        }
        for (int i = 0; i < MOST_ITERATIONS; i++) {
            double change = residual / (1 + y);
            y += y * change;
            if (Math.abs(change) < 1e-7) {
                break;
            }
            residual = z - y - Math.log(y);
        }
        return y;
    }
}
