package dev.priory.dashboard;

import dev.priory.engine.advice.RegimenRanking.Regimen;
import dev.priory.prediction.MeasurementAdvice;
import dev.priory.prediction.RegimenSearchResult;
import org.jspecify.annotations.Nullable;

/** Whether the first of a ranking deserves to be named. A ranking has a first even where nothing is any good. */
final class Verdicts {
    private static final double LEAST_CHANCE = 0.05;
    private static final double LEAST_BITS = 0.005;

    private Verdicts() {}

    /** The smallest regimen that reaches the wanted rate, or else the likeliest unless that too is hopeless. None where the result is not to be used. */
    static @Nullable Regimen regimen(RegimenSearchResult result) {
        if (Formats.unusable(result.warnings()) != null) {
            return null;
        }
        return result.reached()
                ? result.smallest()
                : result.regimens().stream()
                        .filter(regimen -> regimen.successRate() >= LEAST_CHANCE)
                        .findFirst()
                        .orElse(null);
    }

    static boolean isTelling(MeasurementAdvice advice) {
        return advice.candidates().stream().anyMatch(reading -> reading.information() >= LEAST_BITS);
    }
}
