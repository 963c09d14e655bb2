package dev.priory.engine.advice;

import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Readings that could be taken of one patient, by falling information about a treatment's success.
 *
 * @param rate null, with no readings, where the treatment has no success rate
 * @param entropy the uncertainty about the success in bits, which no reading's information exceeds
 */
public record MeasurementRanking(
        double effectiveSampleSize,
        Prediction.@Nullable SuccessRate rate,
        @Nullable Double entropy,
        List<RankedReading> readings,
        List<Warning> warnings) {

    /**
     * One reading that could be taken.
     *
     * @param information the mutual information between the reading and the success, in bits
     * @param median of the observable at that time, without the error
     * @param censoredRate the chance that the reading lies beyond its limits
     * @param effectiveSampleSize how many nodes the posterior is expected to rest on after the reading
     */
    public record RankedReading(
            String observable,
            double time,
            double information,
            double median,
            double censoredRate,
            double effectiveSampleSize) {}
}
