package dev.priory.prediction;

import dev.priory.engine.advice.MeasurementRanking.RankedReading;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link MeasurementAdviceRequest}. */
public record MeasurementAdvice(
        String population,
        @Nullable String patientId,
        UUID priorId,
        double effectiveSampleSize,
        String treatment,
        boolean underTreatment,
        Prediction.@Nullable SuccessRate rate,
        @Nullable Double entropy,
        List<RankedReading> candidates,
        List<Warning> warnings) {}
