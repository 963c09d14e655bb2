package dev.priory.platform.security;

import java.util.Optional;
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
        return adminKey.matches(token)
                ? Optional.of(Caller.ADMIN)
                : keys.callerOf(token).or(() -> tokens.callerOf(token));
    }
}
