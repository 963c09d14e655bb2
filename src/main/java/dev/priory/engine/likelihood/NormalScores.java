package dev.priory.engine.likelihood;

import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import org.jspecify.annotations.Nullable;

/** What a standard normal error makes of a reading that lies z sds above its prediction. {@code side} is null unless it is censored. */
final class NormalScores {
    /**
     * How a reading pulls on its prediction.
     *
     * @param pull the slope of the log-likelihood along the prediction, in sds
     * @param information the curvature that is expected there
     */
    record Score(double pull, double information) {}

    private NormalScores() {}

    /** The logarithm of the chance that a reading lies on that side of z. */
    static double logTail(Censoring side, double z) {
        return Double.isNaN(z) ? Double.NEGATIVE_INFINITY : NormalTable.logCdf(side == Censoring.BELOW ? z : -z);
    }

    static Score score(@Nullable Censoring side, double z) {
        if (side == null) {
            return new Score(z, 1);
        }
        double inside = side == Censoring.BELOW ? z : -z;
        double hazard = Vectors.finite(Math.exp(NormalTable.logDensity(inside) - NormalTable.logCdf(inside)));
        return new Score(
                side == Censoring.BELOW ? -hazard : hazard,
                Math.max(0, Math.min(1, Vectors.finite(hazard * (hazard + inside)))));
    }
}
