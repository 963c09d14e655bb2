package dev.priory.platform.security;

import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;

/** Every path but the open ones needs a known caller. {@link RouteGuard} then decides what that caller may do. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {
    private static final String[] OPEN = Rules.OPEN.toArray(String[]::new);

    @Bean
    SecurityFilterChain filterChain(HttpSecurity http, Callers callers) {
        return http
                // No cookie carries authority, so there is no request to forge.
                .csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(
                        new BearerFilter((token, request) -> callers.of(token)), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests.requestMatchers(HttpMethod.GET, OPEN)
                        .permitAll()
                        .requestMatchers(HttpMethod.HEAD, OPEN)
                        .permitAll()
                        // The actuator's handlers do not pass the guard.
                        .requestMatchers(HttpMethod.GET, "/actuator/prometheus")
                        .access((caller, context) -> new AuthorizationDecision(
                                caller.get().getPrincipal() instanceof Caller known && !known.isLimited()))
                        .requestMatchers("/actuator/**")
                        .denyAll()
                        .anyRequest()
                        .authenticated())
                .exceptionHandling(handling -> handling.authenticationEntryPoint(
                                (request, response, e) -> refuse(request, response))
                        .accessDeniedHandler((request, response, e) -> ProblemDocument.of(
                                        HttpStatus.FORBIDDEN, "", "this path is not open to the caller")
                                .send(response)))
                .build();
    }

    private static void refuse(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String message = request.getHeader(HttpHeaders.AUTHORIZATION) == null
                ? "a key is needed: send the header 'Authorization: Bearer <key>'"
                : "the key is not valid, or the token was refused for a reason that the service's log gives; the header must read 'Authorization: Bearer <key or token>'";
        response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        ProblemDocument.of(HttpStatus.UNAUTHORIZED, HttpHeaders.AUTHORIZATION, message)
                .send(response);
    }

    /** A timer around each security filter would cost more than the filters do. */
    @Bean
    SecurityObservationSettings observationSettings() {
        return SecurityObservationSettings.noObservations();
    }

    @Bean
    RequestRejectedHandler requestRejectedHandler() {
        return (request, response, e) -> ProblemDocument.of(
                        HttpStatus.BAD_REQUEST,
                        "",
                        "the method, the path or a header is not allowed; a path cannot hold '//', '..', ';', '%' or control characters")
                .send(response);
    }
}
