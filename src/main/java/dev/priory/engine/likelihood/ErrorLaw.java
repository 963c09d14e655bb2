package dev.priory.engine.likelihood;

import dev.priory.engine.model.Observable;
import dev.priory.engine.patient.Censoring;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * How readings scatter around a model's predictions: the size of the error, and its shape in units of that size. Below,
 * z is a reading minus its prediction, over the sd, all on the scale of the observable's error.
 */
public sealed interface ErrorLaw permits NormalError {
    /** The error just as the model and the measurements state it. */
    ErrorLaw STATED = new NormalError(1);

    /**
     * How a reading pulls on its prediction.
     *
     * @param pull the slope of the log-likelihood along the prediction, in sds
     * @param information the curvature that is expected there
     */
    record Score(double pull, double information) {}

    /** The sd in force, where the model's formula gives {@code stated} for a prediction of {@code centre}. */
    double sd(Observable observable, double stated, double centre);

    /** The factor that it puts on every sd. */
    double scale();

    /** The sizes that were learned, by observable. */
    Map<String, ErrorSize> sizes();

    /** Whether {@link #sd} looks at the prediction. */
    boolean growsWithPrediction(Observable observable);

    /** The sd in force for a measurement that brings its own. */
    double ownSd(double stated);

    double logDensity(double z);

    /** The logarithm of the chance that a reading lies on that side of z. */
    double logTail(Censoring side, double z);

    /** {@code side} is null for a reading that is not censored. */
    Score score(@Nullable Censoring side, double z);

    /** Values of z that cover the distribution evenly, in random order. */
    double[] draw(int count, SplittableRandom random);

    /** Adds the log density of a value at many nodes at once. The last two arrays have one entry, or one for each node. */
    void addLogDensities(double[] row, double value, double[] centres, double[] inverseSds, double[] logNormalisers);
}
