package dev.priory.engine.model.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An exposure to aim at, and the regimens that are usually tried for it.
 *
 * @param safetyLimits must hold too, and the chance of breaking them is reported apart
 * @param after judges the first dosing interval that begins this long after a regimen's first dose; null for its steady state
 * @param amountsPer a covariate, such as the weight, by which the amounts are multiplied
 * @param intervals in order of preference
 */
public record TargetSpec(
        @Nullable String description,
        @Nullable String observable,
        @Nullable String input,
        @Nullable LimitsSpec limits,
        @Nullable LimitsSpec safetyLimits,
        @Nullable Double after,
        @Nullable List<Double> amounts,
        @Nullable String amountsPer,
        @Nullable List<Double> intervals,
        @Nullable Double duration,
        @Nullable Double rate) {}
