package dev.priory.platform.security;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Each role may do all that those before it may. */
public enum Role {
    /** Reads. */
    VIEWER,
    /** Also writes patients, and predicts. */
    CLINIC,
    /** Also manages models, populations, estimations, priors and keys, and reads the audit trail. */
    ADMIN;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
