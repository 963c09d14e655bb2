package dev.priory.platform.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import dev.priory.platform.StartupException;
import dev.priory.platform.web.ApiException;
import dev.priory.testing.Api;
import dev.priory.testing.CdsClient;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Issuer;
import dev.priory.testing.TestService;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

class OidcTest {
    private final Issuer issuer = TestService.ISSUER;

    private static Api client(String token) {
        return new Api(TestService.api().address(), token);
    }

    private Api client(JWTClaimsSet.Builder claims) throws JOSEException {
        return client(issuer.sign(claims));
    }

    private static OidcTokens tokensOf(Issuer issuer) {
        var settings = new OidcSettings(issuer.url(), Issuer.AUDIENCE, "realm_access.roles", "sites");
        return new OidcTokens(settings, new OidcIssuer(settings));
    }

    @Test
    void aTokenCarriesItsRoleAndPopulationsAndNamesItsUserInTheTrail() throws JOSEException {
        String own = Fixtures.population("spring");
        String id = own.replace("/populations/", "");
        Api doctor = client(issuer.claims("priory-viewer", "priory-clinic")
                .claim("priory_populations", List.of(id))
                .claim("preferred_username", "ward3"));

        doctor.put(own + "/patients/p", "{}").expect(201);
        doctor.delete(own).problem(403);
        doctor.get(Fixtures.population("spring")).problem(403);
        client(issuer.claims("priory-admin").claim("priory_populations", List.of()))
                .get(own)
                .problem(403);
        assertThat(client(issuer.claims("admin")).get("/models").problem(403)).contains("priory-admin");
        assertThat(client(issuer.claims("priory-admin"))
                        .get("/audit-events?caller=oidc:u-17&patientId=p&population=" + id)
                        .expect(200)
                        .findValuesAsString("callerName"))
                .containsExactly("ward3");
    }

    @Test
    void aTokenThatNamesNoPopulationsOpensNoneUnlessTheServiceIsToldSo() throws JOSEException {
        JWTClaimsSet.Builder silent = issuer.claims("priory-admin").claim("priory_populations", null);

        assertThat(client(silent).get("/populations").problem(403)).contains("priory_populations");
        assertThat(new OidcSettings(issuer.url(), Issuer.AUDIENCE, "roles", "*")
                        .callerOf(silent.build().getClaims())
                        .isLimited())
                .isFalse();
    }

    @Test
    void tokensThatAreNotTheIssuersOrNotForUsAreRefused() throws JOSEException {
        Supplier<JWTClaimsSet.Builder> good = () -> issuer.claims("priory-admin");

        assertThat(List.of(
                        issuer.sign(good.get().audience("another-service")),
                        issuer.sign(good.get().issuer(issuer.url() + "2")),
                        issuer.sign(good.get()
                                .expirationTime(Date.from(Instant.now().minusSeconds(120)))),
                        issuer.sign(good.get().expirationTime(null)),
                        issuer.sign(
                                good.get().notBeforeTime(Date.from(Instant.now().plusSeconds(120)))),
                        issuer.sign(good.get().subject(null)),
                        CdsClient.sign(good.get()),
                        CdsClient.sign(good.get(), JWSAlgorithm.HS256, new MACSigner(new byte[32])),
                        new PlainJWT(good.get().build()).serialize(),
                        "a.b.c",
                        "bnVsbA.bnVsbA.bnVsbA"))
                .allSatisfy(token -> client(token).get("/models").problem(401));
    }

    @Test
    void aNewKeyIsFetchedAndAKnownOneOutlastsAnOutage() throws JOSEException {
        OidcTokens tokens;
        OidcTokens neverFetched;
        String token;
        try (var own = new Issuer()) {
            tokens = tokensOf(own);
            neverFetched = tokensOf(own);
            var claims = own.claims()
                    .claim("realm_access", Map.of("roles", List.of("priory-viewer")))
                    .claim("sites", "a b");
            assertThat(tokens.callerOf(own.sign(claims)))
                    .contains(new Caller("oidc:u-17", "u-17", Role.VIEWER, Set.of("a", "b")));
            own.rotateKey();
            token = own.sign(claims);
            assertThat(tokens.callerOf(token)).isPresent();
        }

        assertThat(tokens.callerOf(token)).isPresent();
        assertThat(catchThrowableOfType(ApiException.class, () -> neverFetched.callerOf(token))
                        .problem()
                        .status())
                .isEqualTo(503);
    }

    @Test
    void anIssuerNeedsTlsAndAnAudience() {
        assertThatThrownBy(() -> new OidcIssuer(new OidcSettings("http://id.example.org", "priory", "roles", "sites")))
                .isInstanceOf(StartupException.class);
        assertThatThrownBy(() -> new OidcIssuer(new OidcSettings(issuer.url(), "", "roles", "sites")))
                .isInstanceOf(StartupException.class);
    }

    @ParameterizedTest
    @CsvSource({"JWT, 200", "at+jwt, 200", "application/at+jwt, 200", "logout+jwt, 401"})
    void anAccessTokenHasOneOfTheUsualTypes(String type, int status) throws JOSEException {
        client(issuer.sign(issuer.claims("priory-viewer"), type)).get("/models").expect(status);
    }

    @Test
    void anotherIssuersTokenLeavesALineInTheLog() throws JOSEException {
        var logger = (Logger) LoggerFactory.getLogger(OidcTokens.class);
        var lines = new ListAppender<ILoggingEvent>();
        lines.start();
        logger.addAppender(lines);
        logger.setLevel(Level.INFO);
        try {
            assertThat(client(issuer.claims("priory-admin").issuer("https://other.example.org\n"))
                            .get("/models")
                            .problem(401))
                    .contains("the token was refused");
        } finally {
            logger.setLevel(null);
            logger.detachAppender(lines);
        }

        assertThat(lines.list)
                .map(ILoggingEvent::getFormattedMessage)
                .singleElement()
                .asString()
                .contains("'https://other.example.org?'", issuer.url());
    }
}
