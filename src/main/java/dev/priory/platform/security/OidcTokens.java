package dev.priory.platform.security;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jwt.SignedJWT;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Text;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.stereotype.Component;

/** Checks the tokens of the one configured issuer, with Spring Security's decoder and validators. */
@Component
public class OidcTokens {
    private static final Logger LOG = LoggerFactory.getLogger(OidcTokens.class);

    private final OidcSettings settings;
    private final OidcIssuer issuer;
    private final JwtDecoder accessTokens;

    OidcTokens(OidcSettings settings, OidcIssuer issuer) {
        this.settings = settings;
        this.issuer = issuer;
        accessTokens = decoder(settings.audience(), ofType("JWT", "at+jwt", "application/at+jwt"));
    }

    public Optional<Caller> callerOf(String accessToken) {
        return claimsOf(accessToken).map(settings::callerOf);
    }

    /** A user who signs in gets what the API would grant their access token, or else what their ID token says. */
    public Caller callerOf(String accessToken, Map<String, Object> idClaims) {
        return settings.callerOf(claimsOf(accessToken)
                .filter(claims -> isSameUser(claims, idClaims))
                .orElse(idClaims));
    }

    /** Okta's access token has the user's id as {@code uid}. Entra gives each application its own {@code sub}, and all one {@code oid}. */
    private static boolean isSameUser(Map<String, Object> access, Map<String, Object> id) {
        return Stream.of(Map.entry("sub", "sub"), Map.entry("uid", "sub"), Map.entry("oid", "oid"))
                .anyMatch(names ->
                        access.get(names.getKey()) instanceof String user && user.equals(id.get(names.getValue())));
    }

    /** Takes the ID tokens that the issuer has made for this client. */
    public JwtDecoder idTokens(String clientId) {
        OAuth2TokenValidator<Jwt> party = jwt -> jwt.hasClaim("azp")
                ? new JwtClaimValidator<Object>("azp", clientId::equals).validate(jwt)
                : OAuth2TokenValidatorResult.success();
        return decoder(clientId, new DelegatingOAuth2TokenValidator<>(ofType("JWT"), party));
    }

    private Optional<Map<String, Object>> claimsOf(String token) {
        try {
            return isOfOurIssuer(token) ? Optional.of(accessTokens.decode(token).getClaims()) : Optional.empty();
        } catch (JwtException e) {
            LOG.info(
                    "An OIDC token was refused: {}",
                    String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
            return Optional.empty();
        }
    }

    /** Asked first, so that a key or a CDS client's token causes no call to the issuer. */
    private boolean isOfOurIssuer(String token) {
        if (settings.issuer().isEmpty()) {
            return false;
        }
        try {
            String named = SignedJWT.parse(token).getJWTClaimsSet().getIssuer();
            if (settings.issuer().equals(named)) {
                return true;
            }
            LOG.info(
                    "An OIDC token was refused: its issuer is '{}', and PRIORY_OIDC_ISSUER is '{}'",
                    String.format("%.200s", named).replaceAll("[^!-~]", "?"),
                    settings.issuer());
            return false;
        } catch (ParseException | RuntimeException notAJwt) {
            // The parser lets some malformed headers end in unchecked exceptions.
            return false;
        }
    }

    private static JwtTypeValidator ofType(String... types) {
        var validator = new JwtTypeValidator(types);
        validator.setAllowEmpty(true);
        return validator;
    }

    /** It answers 503 where the keys cannot be had, since the token may well be sound. */
    private JwtDecoder decoder(String audience, OAuth2TokenValidator<Jwt> ofItsKind) {
        NimbusJwtDecoder decoder = NimbusJwtDecoder.withJwkSource(issuer.keys())
                .jwsAlgorithms(all -> all.addAll(List.of(SignatureAlgorithm.values())))
                .build();
        decoder.setJwtValidator(new DelegatingOAuth2TokenValidator<>(
                new JwtIssuerValidator(settings.issuer()),
                new JwtAudienceValidator(audience),
                new JwtTimestampValidator(),
                new JwtClaimValidator<Object>("exp", Objects::nonNull),
                new JwtClaimValidator<Object>(
                        "sub", subject -> subject instanceof String text && Text.isStorable(text)),
                ofItsKind));
        return token -> {
            try {
                return decoder.decode(token);
            } catch (JwtException e) {
                if (e.getCause() instanceof KeySourceException) {
                    throw new ApiException(
                            HttpStatus.SERVICE_UNAVAILABLE,
                            "",
                            "the token's issuer cannot be reached; try again later");
                }
                throw e;
            }
        };
    }
}
