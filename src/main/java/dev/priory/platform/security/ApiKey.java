package dev.priory.platform.security;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A key as an administrator sees it. */
public record ApiKey(
        UUID id,
        String name,
        Role role,

        @Schema(description = "Left out: all populations") @Nullable
        List<String> populations,

        Instant createdAt,
        @Nullable Instant revokedAt,

        @Schema(description = "The secret to send as a bearer token. It is shown once, when the key is made") @Nullable
        String key) {

    static final String CALLER_PREFIX = "key:";

    public Caller caller() {
        return new Caller(CALLER_PREFIX + id, name, role, populations == null ? null : Set.copyOf(populations));
    }
}
