package dev.priory.ehr.cds;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.priory.platform.Digests;
import dev.priory.platform.StartupException;
import dev.priory.platform.security.Caller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Checks the JWT that a CDS client signs for each call. Keys come from the configuration alone, never from {@code jku}. */
@Component
class ClientTokens {
    private static final Logger LOG = LoggerFactory.getLogger(ClientTokens.class);
    private static final Set<JWSAlgorithm> ALGORITHMS = Set.of(
            JWSAlgorithm.ES256,
            JWSAlgorithm.ES384,
            JWSAlgorithm.ES512,
            JWSAlgorithm.RS256,
            JWSAlgorithm.RS384,
            JWSAlgorithm.RS512);
    private static final Duration SKEW = Duration.ofSeconds(DefaultJWTClaimsVerifier.DEFAULT_MAX_CLOCK_SKEW_SECONDS);
    private static final Duration MAX_LIFETIME = Duration.ofHours(1);

    private record Trusted(CdsSettings.Client client, JWKSet keys) {}

    private final String url;
    private final List<Trusted> trusted;
    private final JdbcTemplate jdbc;

    ClientTokens(CdsSettings settings, JdbcTemplate jdbc) {
        if (!settings.url().matches("https?://\\S+")
                && !(settings.url().isEmpty() && settings.clients().isEmpty())) {
            throw new StartupException(
                    "The address at which CDS Hooks clients reach Priory is missing or is no URL.",
                    "Set PRIORY_CDS_URL, for example to https://priory.example.org.");
        }
        this.url = settings.url();
        this.trusted = settings.clients().stream().map(ClientTokens::load).toList();
        this.jdbc = jdbc;
    }

    private static Trusted load(CdsSettings.Client client) {
        String advice =
                "Give each of PRIORY_CDS_CLIENTS an ISSUER, and as KEYS the path of a JWK Set with its public keys.";
        try {
            JWKSet keys = JWKSet.parse(Files.readString(Path.of(client.keys()))).toPublicJWKSet();
            if (client.issuer().isEmpty() || keys.isEmpty()) {
                throw new StartupException("A CDS Hooks client has no issuer or no public key.", advice);
            }
            return new Trusted(client, keys);
        } catch (IOException | ParseException e) {
            throw new StartupException(
                    "The keys of the CDS Hooks client '" + client.issuer() + "' cannot be read from '" + client.keys()
                            + "'.",
                    advice);
        }
    }

    /** The client whose token is valid for this path and has not been used. Why another is not goes to the log. */
    Optional<Caller> callerOf(String token, String path) {
        try {
            return Optional.of(verify(parse(token), url + path));
        } catch (ParseException e) {
            LOG.info("A CDS Hooks call was refused: its token is neither a key nor a signed JWT");
        } catch (BadJOSEException | JOSEException e) {
            LOG.info(
                    "A CDS Hooks call was refused: {}",
                    String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
        }
        return Optional.empty();
    }

    /** The parser lets some malformed headers end in unchecked exceptions. */
    private static SignedJWT parse(String token) throws ParseException {
        try {
            return SignedJWT.parse(token);
        } catch (RuntimeException e) {
            throw new ParseException("not a JWT", 0);
        }
    }

    private Caller verify(SignedJWT jwt, String audience) throws ParseException, BadJOSEException, JOSEException {
        String issuer = jwt.getJWTClaimsSet().getIssuer();
        String tenant = jwt.getJWTClaimsSet().getStringClaim("tenant");
        Trusted signer = trusted.stream()
                .filter(known -> known.client().issuer().equals(issuer)
                        && (known.client().tenant() == null
                                || known.client().tenant().equals(tenant)))
                .findFirst()
                .orElseThrow(() -> new BadJOSEException("the JWT's issuer or tenant is not configured"));
        var processor = new DefaultJWTProcessor<SecurityContext>();
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(ALGORITHMS, new ImmutableJWKSet<>(signer.keys())));
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(audience, null, Set.of("exp", "iat", "jti")));
        JWTClaimsSet claims = processor.process(jwt, null);
        Instant now = Instant.now();
        if (claims.getExpirationTime() == null
                || claims.getIssueTime() == null
                || claims.getJWTID() == null
                || claims.getIssueTime().toInstant().isAfter(now.plus(SKEW))
                || claims.getExpirationTime()
                        .toInstant()
                        .isAfter(now.plus(MAX_LIFETIME).plus(SKEW))) {
            throw new BadJOSEException("the JWT lacks a claim, was issued in the future, or lasts more than an hour");
        }
        jdbc.update("delete from spent_token where expires_at < ?", now.atOffset(ZoneOffset.UTC));
        if (jdbc.update(
                        "insert into spent_token values (?, ?) on conflict do nothing",
                        Digests.of(List.of(signer.client().issuer(), claims.getJWTID())),
                        claims.getExpirationTime()
                                .toInstant()
                                .plus(SKEW.multipliedBy(2))
                                .atOffset(ZoneOffset.UTC))
                == 0) {
            throw new BadJOSEException("the JWT's jti has been used");
        }
        return signer.client().caller();
    }
}
