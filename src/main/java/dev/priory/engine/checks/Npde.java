package dev.priory.engine.checks;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Normalised prediction distribution errors (Brendel et al. 2006, Pharm. Res. 23). Under a right model they are independent and standard normal. */
public final class Npde {
    private Npde() {}

    /** One for each of a patient's values. {@code simulated} is by value, then replicate, and needs more replicates than values. */
    public static double[] of(double[] observed, double[][] simulated) {
        int count = simulated[0].length;
        Gaussian.Moments moments = Gaussian.Moments.of(simulated, Vectors.filled(count, 1.0 / count));
        double[][] covariance = moments.covariance();
        IntStream.range(0, observed.length)
                .forEach(i -> covariance[i][i] = covariance[i][i] * (1 + 1e-10)
                        + Math.ulp(Math.pow(moments.mean()[i], 2)) * 16
                        + Double.MIN_NORMAL);
        var normal = new Gaussian(moments.mean(), covariance);
        double[] own = normal.whiten(observed);
        double[] below = new double[own.length];
        for (int r = 0; r < count; r++) {
            double[] replicate = normal.whiten(Matrices.column(simulated, r));
            for (int i = 0; i < own.length; i++) {
                below[i] += replicate[i] < own[i] ? 1 : 0;
            }
        }
        return Arrays.stream(below)
                .map(number -> StandardNormal.quantile(Math.max(0.5, Math.min(count - 0.5, number)) / count))
                .toArray();
    }
}
