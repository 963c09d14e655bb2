package dev.priory.dashboard;

import org.jspecify.annotations.Nullable;

/** A form sends a field that was left empty as empty text. */
final class Forms {
    private Forms() {}

    static @Nullable String given(@Nullable String field) {
        return field == null || field.isBlank() ? null : field.strip();
    }
}
