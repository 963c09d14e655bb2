package dev.priory.prediction;

import dev.priory.engine.advice.Assessment;
import dev.priory.engine.advice.Exposures;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.posterior.Prediction;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** An {@link Assessment} as it is answered, with the time of its first dose. */
public record JudgedRegimen(
        RegimenSpec regimen,
        double firstDose,
        @Nullable OffsetDateTime firstDoseAt,
        double successRate,
        @Nullable Double low,
        @Nullable Double high,
        @Nullable Double unsafeRate,
        Exposures exposures,
        @Nullable Exposures firstInterval,
        Prediction.@Nullable Trajectory trajectory) {}
