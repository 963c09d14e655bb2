package dev.priory.engine.model.spec;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A route for doses: {@code fraction} of each amount reaches {@code state}, {@code lag} after the dose's time.
 *
 * @param duration a formula for the time over which a dose flows in, unless the dose has its own duration or rate
 * @param rate the same, as an amount per time
 * @param routes where given, only an administration by one of these coded routes is a dose into this input
 * @param ignoredRoutes routes by which the drug does not count, such as by mouth for one that is not absorbed
 * @param aliases its numbers in the table columns {@code input} and {@code cmt}
 */
public record InputSpec(
        @Nullable String state,
        @Nullable String lag,
        @Nullable String fraction,
        @Nullable String duration,
        @Nullable String rate,
        @Nullable TransitSpec transit,
        @Nullable String unit,
        @Nullable Double molarMass,
        @Nullable List<String> codes,
        @Nullable List<String> routes,
        @Nullable List<String> ignoredRoutes,
        @Nullable Map<String, Integer> aliases,
        @Nullable String description)
        implements QuantitySpec {}
