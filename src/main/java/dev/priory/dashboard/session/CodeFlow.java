package dev.priory.dashboard.session;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.BadJOSEException;
import dev.priory.platform.Digests;
import dev.priory.platform.Redacted;
import dev.priory.platform.StartupException;
import dev.priory.platform.security.Caller;
import dev.priory.platform.security.OidcSettings;
import dev.priory.platform.security.OidcTokens;
import dev.priory.platform.security.ReadyNotice;
import dev.priory.platform.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.util.UriUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** OpenID Connect's authorization code flow with PKCE, against the issuer whose tokens the API takes. No token is kept. */
@Component
class CodeFlow {
    static final String CALLBACK = SignInPages.PATH + "/callback";

    private static final Logger LOG = LoggerFactory.getLogger(CodeFlow.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration TO_ANSWER = Duration.ofMinutes(10);
    private static final String STATE = "oidc.state";
    private static final String NONCE = "oidc.nonce";
    private static final String VERIFIER = "oidc.verifier";
    private static final String NEXT = "oidc.next";

    private final DashboardSettings settings;
    private final OidcSettings oidc;
    private final OidcTokens tokens;
    private final Supplier<String> address;
    private final Supplier<HttpClient> http = SingletonSupplier.of(
            () -> HttpClient.newBuilder().connectTimeout(TIMEOUT).build());

    CodeFlow(DashboardSettings settings, OidcSettings oidc, OidcTokens tokens, ReadyNotice local) {
        this.settings = settings;
        this.oidc = oidc;
        this.tokens = tokens;
        address = settings.url().isEmpty() ? local::address : settings::url;
        if (isConfigured() && oidc.issuer().isEmpty()) {
            throw new StartupException(
                    "The dashboard has an OIDC client, but no issuer.",
                    "Set PRIORY_OIDC_ISSUER, or leave PRIORY_DASHBOARD_CLIENT_ID unset.");
        }
    }

    final boolean isConfigured() {
        return !settings.clientId().isEmpty();
    }

    /** The issuer's address to send the browser to. */
    String begin(String next, HttpServletRequest request) {
        if (!isConfigured()) {
            throw new ApiException(HttpStatus.NOT_FOUND, "", "this service is not set up to sign in through OIDC");
        }
        String endpoint;
        try {
            endpoint = tokens.endpoint("authorization_endpoint");
        } catch (IOException | ParseException e) {
            throw unreachable(e);
        }
        String state = Cookies.random();
        String nonce = Cookies.random();
        String verifier = Cookies.random();
        HttpSession session = request.getSession();
        if (session.isNew()) {
            session.setMaxInactiveInterval((int) TO_ANSWER.toSeconds());
        }
        Map.of(STATE, state, NONCE, nonce, VERIFIER, verifier, NEXT, next).forEach(session::setAttribute);
        return endpoint
                + (endpoint.contains("?") ? "&" : "?")
                + form(Map.of(
                        "response_type",
                        "code",
                        "client_id",
                        settings.clientId(),
                        "redirect_uri",
                        address.get() + CALLBACK,
                        "scope",
                        settings.scopes(),
                        "state",
                        state,
                        "nonce",
                        nonce,
                        "code_challenge",
                        Base64.getUrlEncoder().withoutPadding().encodeToString(Digests.sha256(verifier)),
                        "code_challenge_method",
                        "S256"));
    }

    /** The page that the user was on their way to. */
    String next(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        return session != null && session.getAttribute(NEXT) instanceof String next ? next : "";
    }

    /** The user who has come back. They get what the API would grant their access token, or else what the ID token says. */
    Caller finish(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null
                || !(session.getAttribute(STATE) instanceof String state)
                || !state.equals(request.getParameter("state"))) {
            throw refused("this sign-in was not begun in this browser, or has expired; try again");
        }
        session.removeAttribute(STATE);
        String code = request.getParameter("code");
        if (code == null) {
            throw refused("your organisation did not sign you in");
        }
        try {
            JsonNode answer = redeem(code, (String) session.getAttribute(VERIFIER));
            Map<String, Object> claims = tokens.idClaims(
                    answer.path("id_token").asString(""), settings.clientId(), (String) session.getAttribute(NONCE));
            return tokens.callerOf(answer.path("access_token").asString(""), claims)
                    .orElseGet(() -> oidc.callerOf(claims));
        } catch (IOException | KeySourceException | JacksonException e) {
            throw unreachable(e);
        } catch (ParseException | BadJOSEException | JOSEException e) {
            LOG.warn(
                    "An ID token was refused: {}",
                    String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
            throw refused("your organisation's answer could not be verified; the service's log says why");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unreachable(e);
        }
    }

    private JsonNode redeem(String code, String verifier) throws IOException, ParseException, InterruptedException {
        var fields = new HashMap<>(Map.of(
                "grant_type",
                "authorization_code",
                "code",
                code,
                "redirect_uri",
                address.get() + CALLBACK,
                "code_verifier",
                verifier));
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(tokens.endpoint("token_endpoint")))
                .version(HttpClient.Version.HTTP_1_1)
                .timeout(TIMEOUT)
                .header(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_FORM_URLENCODED_VALUE);
        if (settings.clientSecret().isEmpty()) {
            fields.put("client_id", settings.clientId());
        } else {
            request.header(
                    HttpHeaders.AUTHORIZATION,
                    "Basic "
                            + HttpHeaders.encodeBasicAuth(
                                    encode(settings.clientId()), encode(settings.clientSecret()), null));
        }
        HttpResponse<String> answer = http.get()
                .send(
                        request.POST(HttpRequest.BodyPublishers.ofString(form(fields)))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() != HttpStatus.OK.value()) {
            LOG.warn(
                    "The OIDC issuer answered a code with the status {}; check the client's id and secret",
                    answer.statusCode());
            throw refused("your organisation did not accept this sign-in; try again");
        }
        return JsonMapper.shared().readTree(answer.body());
    }

    private static String form(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + encode(field.getValue()))
                .collect(Collectors.joining("&"));
    }

    private static String encode(String text) {
        return UriUtils.encode(text, StandardCharsets.UTF_8);
    }

    private static ApiException refused(String message) {
        return new ApiException(HttpStatus.FORBIDDEN, "", message);
    }

    private static ApiException unreachable(Exception e) {
        LOG.warn("The OIDC issuer cannot be used", Redacted.of(e));
        return new ApiException(
                HttpStatus.SERVICE_UNAVAILABLE, "", "your organisation's sign-in cannot be reached; try again later");
    }
}
