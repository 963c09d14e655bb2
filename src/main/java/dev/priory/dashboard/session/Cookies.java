package dev.priory.dashboard.session;

import dev.priory.dashboard.Links;
import dev.priory.platform.Digests;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.security.web.csrf.DefaultCsrfToken;
import org.springframework.session.web.http.HttpSessionIdResolver;
import org.springframework.stereotype.Component;
import org.springframework.web.util.WebUtils;

/**
 * The dashboard's two cookies. One names the session. The other holds a secret that is stored nowhere else: a session is
 * sealed with it, so the database's rows alone open none, and the CSRF token is derived from it.
 */
@Component
class Cookies implements HttpSessionIdResolver, CsrfTokenRepository {
    private static final String SESSION = "priory_session";
    private static final String SECRET = "priory_secret";
    private static final Pattern VALUE = Pattern.compile("[\\w-]{32,64}");
    private static final SecureRandom RANDOM = new SecureRandom();

    private final DashboardSettings settings;

    Cookies(DashboardSettings settings) {
        this.settings = settings;
    }

    private static String random() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    Optional<String> secret(HttpServletRequest request) {
        return Optional.ofNullable((String) request.getAttribute(SECRET)).or(() -> read(request, SECRET));
    }

    String newSecret(HttpServletRequest request, HttpServletResponse response) {
        String secret = random();
        request.setAttribute(SECRET, secret);
        write(request, response, SECRET, secret);
        return secret;
    }

    @Override
    public List<String> resolveSessionIds(HttpServletRequest request) {
        return read(request, SESSION).stream().toList();
    }

    @Override
    public void setSessionId(HttpServletRequest request, HttpServletResponse response, String id) {
        write(request, response, SESSION, id);
    }

    @Override
    public void expireSession(HttpServletRequest request, HttpServletResponse response) {
        write(request, response, SESSION, "");
    }

    /** A browser without a secret gets a token that nothing will match. */
    @Override
    public CsrfToken loadToken(HttpServletRequest request) {
        String secret = secret(request).orElseGet(Cookies::random);
        return new DefaultCsrfToken("X-CSRF-Token", "_csrf", Digests.of(List.of("csrf", secret)));
    }

    @Override
    public CsrfToken generateToken(HttpServletRequest request) {
        return loadToken(request);
    }

    @Override
    public void saveToken(@Nullable CsrfToken token, HttpServletRequest request, HttpServletResponse response) {
        // The token follows from the secret, so there is nothing to keep.
    }

    private static Optional<String> read(HttpServletRequest request, String name) {
        return Optional.ofNullable(WebUtils.getCookie(request, name))
                .map(Cookie::getValue)
                .filter(VALUE.asMatchPredicate());
    }

    /** Lax, because the link in an EHR's card and the issuer's redirect both arrive from another site. */
    private void write(HttpServletRequest request, HttpServletResponse response, String name, String value) {
        boolean https = request.isSecure()
                || settings.url().startsWith("https:")
                || "https".equalsIgnoreCase(request.getHeader("X-Forwarded-Proto"));
        ResponseCookie cookie = ResponseCookie.from(name, value)
                .path(Links.ROOT)
                .httpOnly(true)
                .secure(https)
                .sameSite("Lax")
                .maxAge(value.isEmpty() ? 0 : -1)
                .build();
        response.addHeader(HttpHeaders.SET_COOKIE, cookie.toString());
    }
}
