package dev.priory.engine.fit;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a new prior differs from the active one.
 *
 * @param activeLogLikelihood on today's cohort, of which the active prior may have seen some patients; null if it rules
 *     a patient out
 * @param logLikelihood the new prior's, which has seen them all
 * @param patients how many patients the success rates were compared on
 */
public record Comparison(
        @Nullable Double activeLogLikelihood,
        double logLikelihood,
        Map<String, ParameterChange> parameters,
        int patients,
        Map<String, RateChange> treatments) {

    public record ParameterChange(double activeMean, double mean, double activeSd, double sd) {}

    /** The new success rates minus the active ones. */
    public record RateChange(double meanChange, double meanAbsoluteChange, double largestAbsoluteChange) {}
}
