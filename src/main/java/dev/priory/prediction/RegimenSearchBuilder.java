package dev.priory.prediction;

import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.population.records.Patient;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a {@link RegimenSearchRequest} under the active prior. What is not set is left out. */
public final class RegimenSearchBuilder {
    private final @Nullable String patientId;
    private final @Nullable Patient patient;
    private final @Nullable Double start;
    private @Nullable String input;
    private @Nullable List<Double> amounts;
    private @Nullable Range amountRange;
    private @Nullable List<Double> intervals;
    private @Nullable Double duration;
    private @Nullable Integer count;
    private @Nullable Double courseLength;
    private @Nullable String safety;
    private @Nullable Double wantedRate;
    private @Nullable LimitsSpec limits;
    private @Nullable LimitsSpec safetyLimits;
    private @Nullable Double loadingDose;
    private @Nullable Double pause;

    /** For a patient who comes with the request. */
    public RegimenSearchBuilder(Patient patient, @Nullable Double start) {
        this(null, patient, start);
    }

    /** For a stored patient. */
    public RegimenSearchBuilder(String patientId, @Nullable Double start) {
        this(patientId, null, start);
    }

    private RegimenSearchBuilder(@Nullable String patientId, @Nullable Patient patient, @Nullable Double start) {
        this.patientId = patientId;
        this.patient = patient;
        this.start = start;
    }

    public RegimenSearchBuilder amounts(String into, List<Double> sizes) {
        input = into;
        amounts = sizes;
        return this;
    }

    public RegimenSearchBuilder amounts(String into, Range sizes) {
        input = into;
        amountRange = sizes;
        return this;
    }

    /** The intervals to try, and how long each dose is infused. */
    public RegimenSearchBuilder every(List<Double> gaps, @Nullable Double infusedFor) {
        intervals = gaps;
        duration = infusedFor;
        return this;
    }

    /** For a formula: so many doses, or so long a course. */
    public RegimenSearchBuilder lasting(@Nullable Integer doses, @Nullable Double length) {
        count = doses;
        courseLength = length;
        return this;
    }

    /** For a formula: the condition of safety, and the chance of success that is enough. */
    public RegimenSearchBuilder wanting(@Nullable String safe, double rate) {
        safety = safe;
        wantedRate = rate;
        return this;
    }

    /** For a target: changes to its limits. */
    public RegimenSearchBuilder limits(@Nullable LimitsSpec ofSuccess, @Nullable LimitsSpec ofSafety) {
        limits = ofSuccess;
        safetyLimits = ofSafety;
        return this;
    }

    /** For a target: the first dose's own amount, and the wait before it. */
    public RegimenSearchBuilder beginning(@Nullable Double firstDose, @Nullable Double wait) {
        loadingDose = firstDose;
        pause = wait;
        return this;
    }

    public RegimenSearchRequest byTarget(String target) {
        return build(target, null);
    }

    public RegimenSearchRequest byFormula(String success) {
        return build(null, success);
    }

    private RegimenSearchRequest build(@Nullable String target, @Nullable String success) {
        return new RegimenSearchRequest(
                patientId,
                patient,
                null,
                input,
                start,
                amounts,
                amountRange,
                intervals,
                null,
                count,
                courseLength,
                duration,
                null,
                null,
                null,
                success,
                safety,
                wantedRate,
                target,
                limits,
                safetyLimits,
                null,
                loadingDose,
                pause);
    }
}
