package dev.priory.engine.model.spec;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that can be measured.
 *
 * @param aliases its numbers in the table columns {@code outeq} and {@code cmt}
 */
public record ObservableSpec(
        @Nullable String value,
        @Nullable String unit,
        @Nullable ErrorSpec error,
        @Nullable Double molarMass,
        @Nullable List<String> codes,
        @Nullable Map<String, Integer> aliases,
        @Nullable String description)
        implements QuantitySpec {}
