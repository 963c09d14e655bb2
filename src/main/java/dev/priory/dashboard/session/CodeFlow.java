package dev.priory.dashboard.session;

import dev.priory.platform.Redacted;
import dev.priory.platform.StartupException;
import dev.priory.platform.security.Caller;
import dev.priory.platform.security.OidcIssuer;
import dev.priory.platform.security.OidcSettings;
import dev.priory.platform.security.OidcTokens;
import dev.priory.platform.security.ReadyNotice;
import dev.priory.platform.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.security.oauth2.client.authentication.OAuth2LoginAuthenticationToken;
import org.springframework.security.oauth2.client.oidc.authentication.OidcAuthorizationCodeAuthenticationProvider;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.web.DefaultOAuth2AuthorizationRequestResolver;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationExchange;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationRequest;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationResponse;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/**
 * Spring Security's authorization code flow with PKCE, against the issuer whose tokens the API takes. Its filters would keep
 * Java objects and the tokens in the session. So we call its parts, and keep only text, which any process can go on from.
 */
@Component
class CodeFlow {
    static final String CALLBACK = SignInPages.PATH + "/callback";

    private static final Logger LOG = LoggerFactory.getLogger(CodeFlow.class);
    private static final Duration TO_ANSWER = Duration.ofMinutes(10);
    private static final String STATE = "oidc.state";
    private static final String NEXT = "oidc.next";

    /** The attributes of a request that the issuer's answer is checked against. */
    private static final List<String> SECRETS = List.of("nonce", "code_verifier");

    private final DashboardSettings settings;
    private final OidcIssuer issuer;
    private final OidcTokens tokens;
    private final Supplier<String> address;
    private final OidcAuthorizationCodeAuthenticationProvider provider;

    CodeFlow(DashboardSettings settings, OidcSettings oidc, OidcIssuer issuer, OidcTokens tokens, ReadyNotice local) {
        this.settings = settings;
        this.issuer = issuer;
        this.tokens = tokens;
        address = settings.url().isEmpty() ? local::address : settings::url;
        if (isConfigured() && oidc.issuer().isEmpty()) {
            throw new StartupException(
                    "The dashboard has an OIDC client, but no issuer.",
                    "Set PRIORY_OIDC_ISSUER, or leave PRIORY_DASHBOARD_CLIENT_ID unset.");
        }
        provider = new OidcAuthorizationCodeAuthenticationProvider(
                TokenEndpoint.client(), user -> new DefaultOidcUser(List.of(), user.getIdToken()));
        provider.setJwtDecoderFactory(client -> tokens.idTokens(client.getClientId()));
    }

    final boolean isConfigured() {
        return !settings.clientId().isEmpty();
    }

    /** The issuer's address to send the browser to. */
    String begin(String next, HttpServletRequest request) {
        if (!isConfigured()) {
            throw new ApiException(HttpStatus.NOT_FOUND, "", "this service is not set up to sign in through OIDC");
        }
        ClientRegistration client = client();
        OAuth2AuthorizationRequest asked =
                Objects.requireNonNull(new DefaultOAuth2AuthorizationRequestResolver(id -> client, SignInPages.PATH)
                        .resolve(request, client.getRegistrationId()));
        HttpSession session = request.getSession();
        if (session.isNew()) {
            session.setMaxInactiveInterval((int) TO_ANSWER.toSeconds());
        }
        session.setAttribute(STATE, asked.getState());
        session.setAttribute(NEXT, next);
        SECRETS.forEach(name -> session.setAttribute("oidc." + name, asked.getAttribute(name)));
        return asked.getAuthorizationRequestUri();
    }

    /** The page that the user was on their way to. */
    String next(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        return session != null && session.getAttribute(NEXT) instanceof String next ? next : "";
    }

    /** The user who has come back. */
    Caller finish(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null
                || !(session.getAttribute(STATE) instanceof String state)
                || !state.equals(request.getParameter("state"))) {
            throw refused("this sign-in was not begun in this browser, or has expired; try again");
        }
        session.removeAttribute(STATE);
        String code = request.getParameter("code");
        if (!StringUtils.hasText(code)) {
            throw refused("your organisation did not sign you in");
        }
        ClientRegistration client = client();
        var exchange = new OAuth2AuthorizationExchange(
                asked(client, state, session),
                OAuth2AuthorizationResponse.success(code)
                        .redirectUri(address.get() + CALLBACK)
                        .state(state)
                        .build());
        try {
            var user = (OAuth2LoginAuthenticationToken)
                    Objects.requireNonNull(provider.authenticate(new OAuth2LoginAuthenticationToken(client, exchange)));
            return tokens.callerOf(
                    Objects.requireNonNull(user.getAccessToken()).getTokenValue(),
                    Objects.requireNonNull(user.getPrincipal()).getAttributes());
        } catch (OAuth2AuthenticationException e) {
            if (e.getError().getErrorCode().equals("invalid_token_response")) {
                throw unreachable(e);
            }
            LOG.warn(
                    "An ID token was refused: {}",
                    String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", " "));
            throw refused("your organisation's answer could not be verified; the service's log says why");
        }
    }

    private OAuth2AuthorizationRequest asked(ClientRegistration client, String state, HttpSession session) {
        return OAuth2AuthorizationRequest.authorizationCode()
                .authorizationUri(
                        Objects.requireNonNull(client.getProviderDetails().getAuthorizationUri()))
                .clientId(client.getClientId())
                .redirectUri(client.getRedirectUri())
                .scopes(client.getScopes())
                .state(state)
                .attributes(all -> SECRETS.forEach(name -> all.put(name, session.getAttribute("oidc." + name))))
                .build();
    }

    private ClientRegistration client() {
        try {
            return ClientRegistration.withRegistrationId("oidc")
                    .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
                    .clientId(settings.clientId())
                    .clientSecret(settings.clientSecret())
                    .clientAuthenticationMethod(
                            settings.clientSecret().isEmpty()
                                    ? ClientAuthenticationMethod.NONE
                                    : ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
                    .clientSettings(ClientRegistration.ClientSettings.builder()
                            .requireProofKey(true)
                            .build())
                    .scope(StringUtils.tokenizeToStringArray("openid " + settings.scopes(), " "))
                    .redirectUri(address.get() + CALLBACK)
                    .authorizationUri(issuer.endpoint("authorization_endpoint"))
                    .tokenUri(issuer.endpoint("token_endpoint"))
                    .build();
        } catch (IOException | ParseException e) {
            throw unreachable(e);
        }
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
