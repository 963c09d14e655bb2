package dev.priory.prediction;

import dev.priory.engine.advice.RegimenRanking.Regimen;
import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link RegimenSearchRequest}. */
public record RegimenSearchResult(
        String population,
        @Nullable String patientId,
        UUID priorId,
        double effectiveSampleSize,
        double wantedRate,
        boolean reached,
        @Nullable Regimen smallest,
        List<Regimen> regimens,
        @Nullable AppliedTarget target,
        @Nullable JudgedRegimen recommended,
        @Nullable JudgedRegimen current,
        @Nullable List<JudgedRegimen> alternatives,
        List<Warning> warnings) {}
