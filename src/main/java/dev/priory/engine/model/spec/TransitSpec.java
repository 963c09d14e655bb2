package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/**
 * A chain of compartments through which doses pass (Savic et al. 2007). Each empties at the rate (compartments + 1) /
 * meanTime.
 *
 * @param compartments a formula for their number, which need not be whole
 */
public record TransitSpec(
        @Nullable String compartments, @Nullable String meanTime) {}
