package dev.priory.engine.advice;

import dev.priory.engine.posterior.Prediction.SuccessRate;
import org.jspecify.annotations.Nullable;

/**
 * What one regimen gives a patient, against a target.
 *
 * @param success the chance that the limits and the safety limits all hold
 * @param unsafeRate the chance that a safety limit is broken; null without any
 * @param exposures in the interval that the target judges
 * @param firstInterval after the regimen's first dose; null where the simulation fails
 */
public record Assessment(
        RegimenSpec regimen,
        SuccessRate success,
        @Nullable Double unsafeRate,
        Exposures exposures,
        @Nullable Exposures firstInterval) {}
