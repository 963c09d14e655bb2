package dev.priory.platform.security;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSetCacheRefreshEvaluator;
import com.nimbusds.jose.jwk.source.JWKSetSource;
import com.nimbusds.jose.jwk.source.JWKSetUnavailableException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.priory.platform.StartupException;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Text;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Checks access tokens of the one configured issuer. Its keys are fetched at first use, so it need not be up when we start. */
@Component
public class OidcTokens {
    private static final Logger LOG = LoggerFactory.getLogger(OidcTokens.class);
    private static final Pattern SAFE_URL = Pattern.compile(
            "https://[\\w.-]+(:\\d+)?(/[\\w.~%/?=&-]*)?|http://(localhost|127\\.0\\.0\\.1)(:\\d+)?(/[\\w.~%/?=&-]*)?");
    private static final int TIMEOUT_MILLIS = 5_000;
    private static final int MAX_BYTES = 1 << 20;

    private final OidcSettings settings;
    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
    private volatile boolean issuerAnswers = true;

    OidcTokens(OidcSettings settings) {
        this.settings = settings;
        if (settings.issuer().isEmpty()) {
            return;
        }
        if (!SAFE_URL.matcher(settings.issuer()).matches()
                || settings.audience().isBlank()) {
            throw new StartupException(
                    "The OIDC issuer is no https URL, or its audience is missing.",
                    "Set PRIORY_OIDC_ISSUER to the tokens' iss, and PRIORY_OIDC_AUDIENCE to the aud of those meant for Priory.");
        }
        var algorithms = new HashSet<JWSAlgorithm>(JWSAlgorithm.Family.RSA);
        algorithms.addAll(JWSAlgorithm.Family.EC);
        // The builder's defaults keep the keys for five minutes, and let unknown key ids cause two fetches in 30
        // seconds.
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(
                algorithms,
                JWKSourceBuilder.create(new PublishedKeys())
                        .refreshAheadCache(false)
                        .outageTolerant(true)
                        .build()));
        processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null));
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                settings.audience(),
                new JWTClaimsSet.Builder().issuer(settings.issuer()).build(),
                Set.of("sub", "exp")));
    }

    public Optional<Caller> callerOf(String token) {
        return claimsOf(token).map(settings::callerOf);
    }

    /** The caller of an access token that was issued together with this ID token, if both are about one user. */
    public Optional<Caller> callerOf(String accessToken, Map<String, Object> idClaims) {
        return claimsOf(accessToken)
                .filter(claims -> isSameUser(claims, idClaims))
                .map(settings::callerOf);
    }

    /** Okta's access token has the user's id as {@code uid}. Entra gives each application its own {@code sub}, and all one {@code oid}. */
    private static boolean isSameUser(Map<String, Object> access, Map<String, Object> id) {
        return Stream.of(Map.entry("sub", "sub"), Map.entry("uid", "sub"), Map.entry("oid", "oid"))
                .anyMatch(names ->
                        access.get(names.getKey()) instanceof String user && user.equals(id.get(names.getValue())));
    }

    private Optional<Map<String, Object>> claimsOf(String token) {
        SignedJWT jwt = settings.issuer().isEmpty() ? null : ofOurIssuer(token);
        if (jwt == null) {
            return Optional.empty();
        }
        try {
            JWTClaimsSet claims = processor.process(jwt, null);
            return isUsable(claims) ? Optional.of(claims.getClaims()) : Optional.empty();
        } catch (KeySourceException e) {
            if (e instanceof RateLimitReachedException && issuerAnswers) {
                return Optional.empty();
            }
            throw new ApiException(
                    HttpStatus.SERVICE_UNAVAILABLE, "", "the token's issuer cannot be reached; try again later");
        } catch (BadJOSEException | JOSEException e) {
            LOG.info(
                    "An OIDC token was refused: {}",
                    String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
            return Optional.empty();
        }
    }

    private @Nullable SignedJWT ofOurIssuer(String token) {
        try {
            SignedJWT jwt = SignedJWT.parse(token);
            String issuer = jwt.getJWTClaimsSet().getIssuer();
            if (settings.issuer().equals(issuer)) {
                return jwt;
            }
            LOG.info(
                    "An OIDC token was refused: its issuer is '{}', and PRIORY_OIDC_ISSUER is '{}'",
                    String.format("%.200s", issuer).replaceAll("[^!-~]", "?"),
                    settings.issuer());
            return null;
        } catch (ParseException | RuntimeException notAJwt) {
            // The parser lets some malformed headers end in unchecked exceptions.
            return null;
        }
    }

    /** The claims of an ID token that the issuer has made for this client and this sign-in. */
    public Map<String, Object> idClaims(String token, String clientId, String nonce)
            throws ParseException, BadJOSEException, JOSEException {
        var verifier = new DefaultJWTProcessor<SecurityContext>();
        verifier.setJWSKeySelector(processor.getJWSKeySelector());
        verifier.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                clientId,
                new JWTClaimsSet.Builder()
                        .issuer(settings.issuer())
                        .claim("nonce", nonce)
                        .build(),
                Set.of("sub", "exp")));
        JWTClaimsSet claims = verifier.process(SignedJWT.parse(token), null);
        Object party = claims.getClaim("azp");
        if (!isUsable(claims) || (party != null && !party.equals(clientId))) {
            throw new BadJOSEException("the ID token lacks a subject or an end, or is for another party");
        }
        return claims.getClaims();
    }

    private static boolean isUsable(JWTClaimsSet claims) {
        return claims.getExpirationTime() != null
                && claims.getSubject() != null
                && Text.isStorable(claims.getSubject());
    }

    /** An address from the issuer's discovery document, such as its {@code token_endpoint}. */
    public String endpoint(String name) throws IOException, ParseException {
        Map<String, Object> discovery = JSONObjectUtils.parse(
                fetch(settings.issuer().replaceFirst("/$", "") + "/.well-known/openid-configuration"));
        String address = String.valueOf(discovery.get(name));
        if (!settings.issuer().equals(discovery.get("issuer"))
                || !SAFE_URL.matcher(address).matches()) {
            throw new IOException("the discovery document names another issuer, or no https " + name);
        }
        return address;
    }

    private static String fetch(String address) throws IOException {
        return new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES)
                .retrieveResource(URI.create(address).toURL())
                .getContent();
    }

    /** Follows the issuer's discovery document to its keys. No address is ever taken from a token. */
    private final class PublishedKeys implements JWKSetSource<SecurityContext> {
        @Override
        public JWKSet getJWKSet(JWKSetCacheRefreshEvaluator evaluator, long now, SecurityContext context)
                throws KeySourceException {
            try {
                JWKSet keys = JWKSet.parse(fetch(endpoint("jwks_uri")));
                issuerAnswers = true;
                return keys;
            } catch (IOException | ParseException e) {
                issuerAnswers = false;
                LOG.warn("The keys of the OIDC issuer cannot be read: {}", e.getMessage());
                throw new JWKSetUnavailableException("the issuer's keys cannot be read", e);
            }
        }

        @Override
        public void close() {}
    }
}
