package dev.priory.engine.model.spec;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A known property of a patient.
 *
 * @param defaultValue written {@code default}; without it, every patient must have a value
 * @param interpolate whether the value moves linearly between changes; otherwise it is carried forward
 * @param labels the number that each text in a table stands for, such as 1 for F
 * @param range where the model is known to hold; a value outside it is warned of
 * @param possible the values that can be right; any other is refused
 */
public record CovariateSpec(
        @Nullable String unit,
        @Nullable Double defaultValue,
        @Nullable Boolean interpolate,
        @Nullable Double molarMass,
        @Nullable List<String> codes,
        @Nullable Map<String, Double> labels,
        @Nullable RangeSpec range,
        @Nullable RangeSpec possible,
        @Nullable String description)
        implements QuantitySpec {}
