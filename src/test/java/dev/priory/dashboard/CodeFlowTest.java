package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.zaxxer.hikari.HikariDataSource;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Issuer;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Signing in through the OIDC issuer. */
class CodeFlowTest {
    private static final Issuer ISSUER = TestService.ISSUER;

    private final Api api = TestService.api();
    private final Visitor visitor = new Visitor(api.address());

    private static JWTClaimsSet.Builder admin(JWTClaimsSet.Builder claims) {
        return claims.claim("roles", List.of("priory-admin")).claim("priory_populations", "*");
    }

    private static JWTClaimsSet.Builder viewer(JWTClaimsSet.Builder claims) {
        return claims.claim("roles", List.of("priory-viewer"))
                .claim("azp", Issuer.CLIENT)
                .issueTime(Date.from(Instant.now()));
    }

    /** Where the issuer sends the browser back to. */
    private String callback(Visitor browser, Issuer.Grant grant) {
        ISSUER.grant(grant);
        String link = browser.page("/dashboard/sign-in?next=/dashboard/models")
                .expectFirst("a.button")
                .attr("href");
        String issuer = browser.get(link).header("Location");
        assertThat(issuer)
                .startsWith(ISSUER.url())
                .contains("code_challenge_method=S256")
                .doesNotContain("models");
        return api.send(HttpRequest.newBuilder(URI.create(issuer)))
                .header("Location")
                .replace(api.address(), "");
    }

    @Test
    void theIdTokenGivesTheRoleAndThePopulations() {
        String own = Fixtures.population("spring");
        String other = Fixtures.population("spring");
        String callback = callback(
                visitor,
                id -> Map.of(
                        "access_token",
                        "opaque",
                        "id_token",
                        ISSUER.sign(id.claim("roles", List.of("priory-viewer"))
                                .claim("preferred_username", "<i>ward</i>")
                                .claim("priory_populations", List.of(own.replace("/populations/", ""))))));

        assertThat(visitor.get(callback).header("Location")).isEqualTo("/dashboard/models");

        assertThat(visitor.page("/dashboard" + own).select(".who span").first().text())
                .isEqualTo("<i>ward</i> viewer");
        assertThat(visitor.get("/dashboard" + other).status()).isEqualTo(403);
        assertThat(visitor.get(callback).status()).as("a second time").isEqualTo(403);
    }

    @Test
    void anAccessTokenForTheApiGivesWhatTheApiWouldGrant() {
        visitor.get(callback(
                visitor,
                id -> Map.of("access_token", ISSUER.sign(admin(ISSUER.claims())), "id_token", ISSUER.sign(id))));

        assertThat(visitor.page("/dashboard/audit?caller=oidc:u-17").text())
                .contains("GET /dashboard/sign-in/callback");
    }

    @Test
    @Slow
    void aTokenThatIsNotForThisSignInOrGrantsNothingIsRefused() {
        try (var stranger = new Issuer()) {
            Map<Issuer.Grant, String> reasons = Map.of(
                    id -> Map.of("id_token", ISSUER.sign(admin(id).claim("nonce", "another"))), "not be verified",
                    id -> Map.of("id_token", ISSUER.sign(admin(id).audience("another"))), "not be verified",
                    id -> Map.of("id_token", ISSUER.sign(admin(id).claim("azp", "another"))), "not be verified",
                    id -> Map.of("id_token", ISSUER.sign(admin(id).issuer(stranger.url()))), "not be verified",
                    id -> Map.of("id_token", ISSUER.sign(admin(id).expirationTime(new Date(0)))), "not be verified",
                    id -> Map.of("id_token", stranger.sign(admin(id))), "not be verified",
                    id -> Map.of("access_token", ISSUER.sign(admin(ISSUER.claims()))), "not be verified",
                    id -> Map.of(
                                    "id_token",
                                    ISSUER.sign(id),
                                    "access_token",
                                    ISSUER.sign(admin(ISSUER.claims()).subject("another"))),
                            "none of priory-admin",
                    id -> Map.of("id_token", ISSUER.sign(admin(id).claim("priory_populations", null))),
                            "no claim 'priory_populations'");
            reasons.forEach((grant, reason) -> {
                assertThat(Visitor.html(visitor.get(callback(visitor, grant)), 403)
                                .select(".problems")
                                .text())
                        .contains(reason);
                assertThat(visitor.get("/dashboard").status()).isEqualTo(303);
            });
        }
    }

    @Test
    void anAnswerToAnotherBrowsersSignInIsRefused() {
        Issuer.Grant sound = id -> Map.of("id_token", ISSUER.sign(admin(id)));
        String foreign = callback(new Visitor(api.address()), sound);
        String own = callback(visitor, sound);

        assertThat(Visitor.html(visitor.get(foreign), 403).text()).contains("not begun in this browser");
        String swapped = foreign.replaceFirst("&state=.*", own.substring(own.indexOf("&state=")));
        assertThat(Visitor.html(visitor.get(swapped), 403).text()).as("by PKCE").contains("did not accept");
    }

    @Test
    void anAccessTokenForAnotherServiceLeavesTheRoleToTheIdToken() {
        try (var graph = new Issuer()) {
            List<Issuer.Grant> grants = List.of(
                    id -> Map.of(
                            "id_token", ISSUER.sign(viewer(id)), "access_token", graph.sign(admin(graph.claims()))),
                    id -> Map.of(
                            "id_token", ISSUER.sign(viewer(id)), "access_token", graph.sign(admin(ISSUER.claims()))),
                    id -> Map.of(
                            "id_token",
                            ISSUER.sign(viewer(id)),
                            "access_token",
                            ISSUER.sign(admin(ISSUER.claims()).audience("account"))));
            for (Issuer.Grant grant : grants) {
                var browser = new Visitor(api.address());
                browser.get(callback(browser, grant));

                assertThat(browser.page("/dashboard")
                                .select(".who span")
                                .first()
                                .text())
                        .isEqualTo("u-17 viewer");
            }
        }
    }

    /** Okta's access token has the user's id as uid. Entra's two tokens share an oid. */
    @ParameterizedTest
    @CsvSource({"uid, u-17", "oid, object-3"})
    void anAccessTokenMayNameTheUserInAnotherClaim(String claim, String user) {
        visitor.get(callback(
                visitor,
                id -> Map.of(
                        "access_token",
                        ISSUER.signWithRsa(admin(ISSUER.claims())
                                .subject("user@example.org")
                                .claim(claim, user)),
                        "id_token",
                        ISSUER.signWithRsa(id.claim("oid", "object-3")))));

        assertThat(visitor.page("/dashboard").select(".who span").first().text())
                .isEqualTo("user@example.org admin");
    }

    /** That process is a public client, so the issuer goes by PKCE alone. */
    @Slow
    @Test
    void aSignInThatOneProcessBeginsIsFinishedByAnother(@TempDir Path scratch) throws IOException {
        var pool = TestService.bean(HikariDataSource.class);
        try (var process = new ServiceProcess(
                scratch,
                ServiceProcess.BRISK,
                Map.of(
                        "PRIORY_ROLE", "api",
                        "PRIORY_OIDC_ISSUER", ISSUER.url(),
                        "PRIORY_OIDC_AUDIENCE", Issuer.AUDIENCE,
                        "PRIORY_DASHBOARD_CLIENT_ID", Issuer.CLIENT,
                        "PRIORY_DASHBOARD_URL", api.address(),
                        "SPRING_DATASOURCE_URL", pool.getJdbcUrl(),
                        "SPRING_DATASOURCE_USERNAME", pool.getUsername(),
                        "SPRING_DATASOURCE_PASSWORD", pool.getPassword()))) {
            String callback = callback(visitor, id -> Map.of("id_token", ISSUER.sign(admin(id))));
            Visitor there = visitor.at(process.address());

            assertThat(there.get(callback).header("Location")).isEqualTo("/dashboard/models");
            assertThat(there.at(api.address())
                            .page("/dashboard")
                            .select(".who span")
                            .first()
                            .text())
                    .isEqualTo("u-17 admin");
        }
    }
}
