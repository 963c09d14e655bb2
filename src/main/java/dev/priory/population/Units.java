package dev.priory.population;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Brings a value from the unit it was sent in to the model's. Only the model's own unit is taken. */
final class Units {
    private Units() {}

    /** The factor from {@code sent} to {@code wanted}, or nothing where there is none. No unit means the model's. */
    static OptionalDouble factor(@Nullable String sent, @Nullable String wanted) {
        return sent == null || sent.equals(wanted) ? OptionalDouble.of(1) : OptionalDouble.empty();
    }

    static String refusal(@Nullable String sent, @Nullable String wanted) {
        return wanted == null
                ? "the model states no unit here, so '" + sent + "' cannot be checked; leave the unit out"
                : "'" + sent + "' is not the model's unit; send the value in " + wanted;
    }
}
