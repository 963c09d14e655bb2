package dev.priory.platform.security;

import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Recognises a bearer token of any kind. */
@Service
public class Callers {
    private final AdminKey adminKey;
    private final ApiKeys keys;
    private final OidcTokens tokens;

    Callers(AdminKey adminKey, ApiKeys keys, OidcTokens tokens) {
        this.adminKey = adminKey;
        this.keys = keys;
        this.tokens = tokens;
    }

    /** The caller whose admin key, API key or OIDC token this is. */
    public Optional<Caller> of(String token) {
        return ofKey(token).or(() -> tokens.callerOf(token));
    }

    /** The caller whose admin key or API key this is. */
    public Optional<Caller> ofKey(String key) {
        return adminKey.matches(key) ? Optional.of(Caller.ADMIN) : keys.callerOf(key);
    }

    /** What a key's caller may do at this very moment: nothing once it is revoked. It proves nobody's identity. */
    public Optional<Caller> ofKeyHolder(String callerId) {
        if (callerId.equals(Caller.ADMIN.id())) {
            return Optional.of(Caller.ADMIN);
        }
        ApiKey key = keys.get(UUID.fromString(callerId.substring(ApiKey.CALLER_PREFIX.length())));
        return key.revokedAt() == null ? Optional.of(key.caller()) : Optional.empty();
    }
}
