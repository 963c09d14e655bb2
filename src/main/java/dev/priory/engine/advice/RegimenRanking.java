package dev.priory.engine.advice;

import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.posterior.ConditionExposure;
import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Regimens for one patient, by falling success rate.
 *
 * @param smallest the regimen with the least amount per time among those that reach the wanted rate; null if none does
 */
public record RegimenRanking(
        double effectiveSampleSize,
        List<Regimen> regimens,
        @Nullable Regimen smallest,
        List<Warning> warnings) {

    /**
     * One regimen and its chances.
     *
     * @param interval null for a single dose without one
     * @param successRate the chance that it works and keeps the safety limit
     * @param unsafeRate the chance that it breaks the safety limit; null without one
     * @param exposures what its conditions measure, under the text of each measure
     * @param treatment gives the same rate in a prediction
     */
    public record Regimen(
            double amount,
            @Nullable Double interval,
            int count,
            double successRate,
            @Nullable Double low,
            @Nullable Double high,
            @Nullable Double unsafeRate,
            @Nullable Double unsafeLow,
            @Nullable Double unsafeHigh,
            Map<String, ConditionExposure> exposures,
            TreatmentSpec treatment) {
        Regimen with(Map<String, ConditionExposure> measured) {
            return new Regimen(
                    amount,
                    interval,
                    count,
                    successRate,
                    low,
                    high,
                    unsafeRate,
                    unsafeLow,
                    unsafeHigh,
                    measured,
                    treatment);
        }
    }
}
