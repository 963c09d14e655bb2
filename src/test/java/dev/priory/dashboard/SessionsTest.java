package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.zaxxer.hikari.HikariDataSource;
import dev.priory.platform.web.ProblemDocument;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import tools.jackson.databind.JsonNode;

/** Signing in with a key, and what a session does and does not open. */
class SessionsTest {
    private final Api api = TestService.api();
    private final JdbcTemplate jdbc = TestService.bean(JdbcTemplate.class);

    private static boolean isIn(Visitor visitor) {
        return visitor.get("/dashboard").status() == 200;
    }

    private Visitor withCookies(Map<String, String> cookies) {
        var visitor = new Visitor(api.address());
        visitor.cookies().putAll(cookies);
        return visitor;
    }

    @Test
    void signingInLeadsBackToThePageAndNeverToAnotherSite() {
        String page = "/dashboard/audit?patientId=a%26b&page=0";
        var visitor = new Visitor(api.address());
        String next = visitor.page(visitor.get(page).header("Location"))
                .expectFirst("[name=next]")
                .val();
        assertThat(visitor.signIn(api.key(), next).header("Location")).isEqualTo(page);

        for (String elsewhere : List.of(
                "https://example.org/dashboard/",
                "//example.org",
                "/\\example.org",
                "/dashboard/../..//example.org",
                "/dashboard/%2E%2e/api/v2/models",
                "/dashboard/\\..\\\\example.org",
                "/dashboard/x\r\nSet-Cookie: a=b",
                "/dashboard/..//example.org",
                "/dashboard.example.org",
                "javascript:alert(1)")) {
            assertThat(new Visitor(api.address()).signIn(api.key(), elsewhere).header("Location"))
                    .isEqualTo("/dashboard");
            assertThat(visitor.get("/dashboard/sign-in?next=" + URLEncoder.encode(elsewhere, StandardCharsets.UTF_8))
                            .header("Location"))
                    .isEqualTo("/dashboard");
        }
    }

    @Test
    void aPartOfAnEndedSessionSendsTheWholePageToSignIn() {
        var visitor = new Visitor(api.address());

        Api.Reply reply = visitor.send(visitor.request("/dashboard/estimations/1/progress")
                .header("HX-Request", "true")
                .header("HX-Current-URL", api.address() + "/dashboard/estimations/1"));

        assertThat(reply.header("HX-Redirect")).isEqualTo("/dashboard/sign-in?next=%2Fdashboard%2Festimations%2F1");
    }

    @Test
    void onlyAKeySignsInAndOnlyFromTheForm() throws JOSEException {
        String token = TestService.ISSUER.sign(
                TestService.ISSUER.claims("priory-admin").claim("priory_populations", "*"));
        var visitor = new Visitor(api.address());
        for (String wrong : List.of("", "priory_unknown", token)) {
            assertThat(Visitor.html(visitor.signIn(wrong, ""), 403)
                            .select(".problems")
                            .text())
                    .contains("not known");
        }

        Api.Reply forged = visitor.send(visitor.request("/dashboard/sign-in")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("key=" + api.key())));

        assertThat(forged.header("Location")).isEqualTo("/dashboard/sign-in?stale");
        assertThat(visitor.cookies()).as("no session is stored for a stranger").containsOnlyKeys("priory_secret");
    }

    @Test
    void cookiesAndPagesAreGuarded() {
        var visitor = new Visitor(api.address());
        assertThat(visitor.signIn(api.key(), "").headers().allValues("Set-Cookie"))
                .hasSize(2)
                .allSatisfy(cookie -> assertThat(cookie)
                        .contains("HttpOnly", "SameSite=Lax", "Path=/dashboard")
                        .doesNotContain("Secure"));
        var proxied = new Visitor(api.address());
        assertThat(proxied.send(proxied.request("/dashboard/sign-in").header("X-Forwarded-Proto", "https"))
                        .header("Set-Cookie"))
                .contains("Secure");

        String population = Fixtures.population("spring", "patient,time,observable,value\ns1,1,position,2");
        Api.Reply page = visitor.get("/dashboard" + population + "/patients/s1");
        assertThat(page.header("Cache-Control")).contains("no-store");
        assertThat(page.header("Referrer-Policy")).isEqualTo("no-referrer");
        assertThat(page.header("Content-Security-Policy"))
                .contains("default-src 'none'", "script-src 'self'", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        assertThat(Visitor.html(page, 200).title()).doesNotContain("s1");
    }

    @Test
    void cookiesFromBeforeTheSignInAreWorthNothingAfter() {
        var visitor = new Visitor(api.address());
        visitor.page("/dashboard/sign-in");
        visitor.get("/dashboard/sign-in/oidc");
        var planted = Map.copyOf(visitor.cookies());

        visitor.signIn(api.key(), "");

        assertThat(planted).hasSize(2);
        assertThat(visitor.cookies().values()).doesNotContainAnyElementsOf(planted.values());
        assertThat(isIn(withCookies(planted))).isFalse();
        assertThat(visitor.post("/dashboard/populations").problem(403))
                .as("the earlier CSRF token")
                .contains("reload");
        assertThat(isIn(visitor)).isTrue();
    }

    @Test
    void theStoredRowsAreTextAndOpenNothing() {
        JsonNode key = Keys.create("clinic");
        Visitor visitor = Visitor.of(Keys.client(key));
        String id = visitor.cookies().get("priory_session");

        List<String> stored = jdbc.queryForList(
                "select convert_from(attribute_bytes, 'UTF8') from spring_session_attributes"
                        + " join spring_session on primary_id = session_primary_id where session_id = ?",
                String.class,
                id);

        assertThat(stored).contains("key:" + key.get("id").asString());
        assertThat(stored.toString())
                .doesNotContain(key.get("key").asString(), visitor.cookies().get("priory_secret"), "dev.priory");
        assertThat(isIn(withCookies(Map.of("priory_session", id)))).isFalse();
        assertThat(isIn(withCookies(Map.of("priory_session", id, "priory_secret", "x".repeat(43)))))
                .isFalse();
    }

    @Test
    void theApiNeitherMakesNorTouchesASession() {
        Visitor visitor = Visitor.of(api);
        String id = visitor.cookies().get("priory_session");
        String lastAccess = "select last_access_time from spring_session where session_id = ?";
        jdbc.update("update spring_session set last_access_time = last_access_time - 60000 where session_id = ?", id);
        Long before = jdbc.queryForObject(lastAccess, Long.class, id);

        Api.Reply reply =
                visitor.send(visitor.request("/api/v2/models").header("Authorization", "Bearer " + api.key()));

        reply.expect(200);
        assertThat(reply.header("Set-Cookie")).isEmpty();
        assertThat(jdbc.queryForObject(lastAccess, Long.class, id)).isEqualTo(before);
    }

    @Test
    void aSessionEndsBySigningOutByIdlenessAndByAge() {
        Visitor leaver = Visitor.of(api);
        Visitor copy = withCookies(leaver.cookies());
        leaver.post("/dashboard/sign-out");
        assertThat(isIn(copy)).isFalse();

        Map.of("last_access_time", Duration.ofMinutes(30), "creation_time", Duration.ofHours(8))
                .forEach((column, limit) -> {
                    Visitor visitor = Visitor.of(api);
                    String age = "update spring_session set " + column + " = ? where session_id = ?";
                    String id = visitor.cookies().get("priory_session");
                    jdbc.update(
                            age,
                            System.currentTimeMillis() - limit.minusMinutes(5).toMillis(),
                            id);
                    assertThat(isIn(visitor)).as(column).isTrue();
                    jdbc.update(
                            age,
                            System.currentTimeMillis() - limit.plusMinutes(1).toMillis(),
                            id);
                    assertThat(isIn(visitor)).as(column).isFalse();
                });
    }

    /** The other process has another admin key, as after a change of it. */
    @Slow
    @Test
    void aSessionAPreviewAndARevocationReachAnotherProcess(@TempDir Path scratch) throws IOException {
        var pool = TestService.bean(HikariDataSource.class);
        try (var process = new ServiceProcess(
                scratch,
                ServiceProcess.BRISK,
                Map.of(
                        "PRIORY_ROLE", "api",
                        "SPRING_DATASOURCE_URL", pool.getJdbcUrl(),
                        "SPRING_DATASOURCE_USERNAME", pool.getUsername(),
                        "SPRING_DATASOURCE_PASSWORD", pool.getPassword()))) {
            String population = Fixtures.population("spring");
            String file = Fixtures.example("springs.csv");
            JsonNode key = Keys.create("clinic");
            Visitor here = Visitor.of(Keys.client(key));
            String fingerprint = Visitor.html(here.upload("/dashboard" + population + "/import/preview", file), 200)
                    .expectFirst("[name=fingerprint]")
                    .val();

            Visitor there = here.at(process.address());
            assertThat(there.upload("/dashboard" + population + "/import?fingerprint=" + fingerprint, file)
                            .status())
                    .isEqualTo(303);
            assertThat(here.page("/dashboard" + population).select(".notice").text())
                    .contains("Imported 300 patients");

            new Api(process.address(), key.get("key").asString()).get("/models").expect(200);
            api.delete("/keys/" + key.get("id").asString()).expect(204);
            assertThat(isIn(there))
                    .as("though that process has just trusted the key")
                    .isFalse();
            assertThat(isIn(Visitor.of(api).at(process.address()))).isFalse();
            assertThat(new Visitor(process.address()).page("/dashboard/sign-in").text())
                    .doesNotContain("organisation");
        }
    }

    /** As the platform's filters answer while the database is down. */
    @Test
    void aFiltersRefusalIsAPageForABrowserAndADocumentForOthers() throws ServletException, IOException {
        MockHttpServletResponse page = refused("/dashboard/keys", "text/html,*/*;q=0.8");

        assertThat(page.getStatus()).isEqualTo(503);
        assertThat(page.getContentType()).startsWith("text/html");
        assertThat(Jsoup.parse(page.getContentAsString()).select("main").text()).contains("The database is <down>.");
        assertThat(refused("/", "text/html").getContentType()).startsWith("text/html");
        assertThat(refused("/dashboard/keys", "*/*").getContentAsString()).startsWith("{");
        assertThat(refused("/api/v2/keys", "text/html").getContentAsString()).startsWith("{");

        Visitor visitor = Visitor.of(api);
        Api.Reply stale = visitor.send(visitor.request("/dashboard/populations")
                .header("Accept", "text/html")
                .POST(HttpRequest.BodyPublishers.noBody()));
        assertThat(Visitor.html(stale, 403).text()).contains("from an earlier sign-in");
    }

    private static MockHttpServletResponse refused(String path, String accept) throws ServletException, IOException {
        var request = new MockHttpServletRequest("GET", path);
        request.setServletPath(path);
        request.addHeader("Accept", accept);
        var response = new MockHttpServletResponse();
        ProblemDocument outage = ProblemDocument.of(HttpStatus.SERVICE_UNAVAILABLE, "", "the database is <down>");
        TestService.bean(PlainProblems.class)
                .doFilter(request, response, (asked, answer) -> outage.send((HttpServletResponse) answer));
        return response;
    }
}
