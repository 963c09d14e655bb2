package dev.priory.engine.posterior;

import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One patient's weights on the nodes: v_k is proportional to w_k L_k^(1 / temperature). */
public record Posterior(double[] weights) {
    public static Posterior of(double[] logPrior, double[] logLikelihoods, double temperature) {
        double[] weights = new double[logPrior.length];
        for (int k = 0; k < weights.length; k++) {
            weights[k] = logPrior[k] + logLikelihoods[k] / temperature;
        }
        Vectors.softmax(weights);
        return new Posterior(weights);
    }

    public static double[] logs(double[] weights) {
        return Arrays.stream(weights).map(Math::log).toArray();
    }

    /** False if every node with prior weight has likelihood zero. */
    public boolean exists() {
        return Vectors.max(weights) > 0;
    }

    public double effectiveSampleSize() {
        return 1 / Vectors.dot(weights, weights);
    }

    /** The nodes that hold all the weight but {@code rest} at most. */
    public int[] carriers(double rest) {
        return IntStream.range(0, weights.length)
                .filter(k -> weights[k] > rest / weights.length)
                .toArray();
    }
}
