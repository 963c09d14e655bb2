package dev.priory.platform.security;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSetCacheRefreshEvaluator;
import com.nimbusds.jose.jwk.source.JWKSetSource;
import com.nimbusds.jose.jwk.source.JWKSetUnavailableException;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.priory.platform.StartupException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * What the configured issuer publishes: its endpoints and its keys. They are fetched at first use, so it need not be up
 * when we start. No address is ever taken from a token.
 */
@Component
public class OidcIssuer {
    private static final Logger LOG = LoggerFactory.getLogger(OidcIssuer.class);
    private static final Pattern SAFE_URL = Pattern.compile(
            "https://[\\w.-]+(:\\d+)?(/[\\w.~%/?=&-]*)?|http://(localhost|127\\.0\\.0\\.1)(:\\d+)?(/[\\w.~%/?=&-]*)?");
    private static final int TIMEOUT_MILLIS = 5_000;
    private static final int MAX_BYTES = 1 << 20;

    private final String url;
    private volatile boolean answers = true;

    /** The builder's defaults keep the keys for five minutes, and let unknown key ids cause two fetches in 30 seconds. */
    private final JWKSource<SecurityContext> cached = JWKSourceBuilder.create(new PublishedKeys())
            .refreshAheadCache(false)
            .outageTolerant(true)
            .build();

    OidcIssuer(OidcSettings settings) {
        url = settings.issuer();
        if (!url.isEmpty()
                && (!SAFE_URL.matcher(url).matches() || settings.audience().isBlank())) {
            throw new StartupException(
                    "The OIDC issuer is no https URL, or its audience is missing.",
                    "Set PRIORY_OIDC_ISSUER to the tokens' iss, and PRIORY_OIDC_AUDIENCE to the aud of those meant for Priory.");
        }
    }

    /** While the issuer answers, a key id that has just been looked for in vain is unknown, and no sign of an outage. */
    JWKSource<SecurityContext> keys() {
        return (selector, context) -> {
            try {
                return cached.get(selector, context);
            } catch (RateLimitReachedException e) {
                if (answers) {
                    return List.of();
                }
                throw e;
            }
        };
    }

    /** An address from the discovery document, such as its {@code token_endpoint}. */
    public String endpoint(String name) throws IOException, ParseException {
        Map<String, Object> discovery =
                JSONObjectUtils.parse(fetch(url.replaceFirst("/$", "") + "/.well-known/openid-configuration"));
        String address = String.valueOf(discovery.get(name));
        if (!url.equals(discovery.get("issuer")) || !SAFE_URL.matcher(address).matches()) {
            throw new IOException("the discovery document names another issuer, or no https " + name);
        }
        return address;
    }

    private static String fetch(String address) throws IOException {
        return new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES)
                .retrieveResource(URI.create(address).toURL())
                .getContent();
    }

    private final class PublishedKeys implements JWKSetSource<SecurityContext> {
        @Override
        public JWKSet getJWKSet(JWKSetCacheRefreshEvaluator evaluator, long now, SecurityContext context)
                throws KeySourceException {
            try {
                JWKSet keys = JWKSet.parse(fetch(endpoint("jwks_uri")));
                answers = true;
                return keys;
            } catch (IOException | ParseException e) {
                answers = false;
                LOG.warn("The keys of the OIDC issuer cannot be read: {}", e.getMessage());
                throw new JWKSetUnavailableException("the issuer's keys cannot be read", e);
            }
        }

        @Override
        public void close() {}
    }
}
