package dev.priory.engine.smooth;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.prior.CovariateEffect;
import java.util.List;
import java.util.stream.IntStream;

/** The normal equations for a population's mean and then its slopes. */
final class Regression {
    private final int dimension;
    private final List<CovariateEffect> effects;
    /** The score that each unknown moves. */
    private final int[] moved;

    private final double[][] information;
    private final double[] pulls;

    Regression(int dimension, List<CovariateEffect> effects) {
        this.dimension = dimension;
        this.effects = effects;
        moved = IntStream.concat(IntStream.range(0, dimension), effects.stream().mapToInt(CovariateEffect::parameter))
                .toArray();
        information = new double[moved.length][moved.length];
        pulls = new double[moved.length];
    }

    /** Adds a patient who pulls on the scores' mean, with the given precision. */
    void add(Course course, double count, double[][] precision, double[] pull) {
        double[] g = Vectors.filled(moved.length, 1);
        for (int e = 0; e < effects.size(); e++) {
            g[dimension + e] = effects.get(e).standardised(course);
        }
        for (int a = 0; a < moved.length; a++) {
            pulls[a] += count * g[a] * pull[moved[a]];
            for (int b = 0; b < moved.length; b++) {
                information[a][b] += count * g[a] * g[b] * precision[moved[a]][moved[b]];
            }
        }
    }

    /** Draws the mean and the slopes towards 0. */
    void shrink(double weight, double[][] precisionOfMean) {
        for (int a = 0; a < moved.length; a++) {
            for (int b = 0; b < moved.length; b++) {
                information[a][b] += weight * (a < dimension && b < dimension ? precisionOfMean[a][b] : a == b ? 1 : 0);
            }
        }
    }

    double[] solution() {
        return Matrices.times(Matrices.inverse(information), pulls);
    }

    /** Twice what a step to the solution would gain, if the pulls are the slopes of a log-likelihood. */
    double chiSquare() {
        return Vectors.dot(pulls, solution());
    }
}
