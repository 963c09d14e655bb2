package dev.priory.dashboard.session;

import dev.priory.platform.web.ApiException;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.converter.FormHttpMessageConverter;
import org.springframework.security.oauth2.client.endpoint.RestClientAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.endpoint.OAuth2AccessTokenResponse;
import org.springframework.security.oauth2.core.http.converter.OAuth2AccessTokenResponseHttpMessageConverter;
import org.springframework.web.client.RestClient;

/** Sets up the client that trades a code for tokens. It waits for a limited time, and follows no redirect. */
final class TokenEndpoint {
    private static final Logger LOG = LoggerFactory.getLogger(TokenEndpoint.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private TokenEndpoint() {}

    static RestClientAuthorizationCodeTokenResponseClient client() {
        var connections = new SimpleClientHttpRequestFactory();
        connections.setConnectTimeout(TIMEOUT);
        connections.setReadTimeout(TIMEOUT);
        var client = new RestClientAuthorizationCodeTokenResponseClient();
        client.setRestClient(RestClient.builder()
                .requestFactory(connections)
                .configureMessageConverters(converters -> converters
                        .disableDefaults()
                        .addCustomConverter(new FormHttpMessageConverter())
                        .addCustomConverter(answers()))
                .defaultStatusHandler(status -> !status.is2xxSuccessful(), (request, response) -> {
                    LOG.warn(
                            "The OIDC issuer answered a code with the status {}; check the client's id and secret",
                            response.getStatusCode().value());
                    throw new ApiException(
                            HttpStatus.FORBIDDEN, "", "your organisation did not accept this sign-in; try again");
                })
                .build());
        return client;
    }

    /** The ID token is enough to sign in, so nothing else is demanded of an answer. */
    private static OAuth2AccessTokenResponseHttpMessageConverter answers() {
        var converter = new OAuth2AccessTokenResponseHttpMessageConverter();
        converter.setSupportedMediaTypes(List.of(MediaType.APPLICATION_JSON, MediaType.ALL));
        converter.setAccessTokenResponseConverter(fields -> OAuth2AccessTokenResponse.withToken(
                        fields.get("access_token") instanceof String token && !token.isBlank() ? token : "none")
                .tokenType(OAuth2AccessToken.TokenType.BEARER)
                .additionalParameters(fields)
                .build());
        return converter;
    }
}
