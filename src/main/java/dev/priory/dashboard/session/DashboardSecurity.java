package dev.priory.dashboard.session;

import dev.priory.dashboard.Links;
import dev.priory.dashboard.Redirects;
import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.support.GenericConversionService;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter;
import org.springframework.security.web.session.DisableEncodeUrlFilter;
import org.springframework.session.jdbc.JdbcIndexedSessionRepository;
import org.springframework.session.jdbc.PostgreSqlJdbcIndexedSessionRepositoryCustomizer;
import org.springframework.session.web.http.SessionRepositoryFilter;
import org.springframework.transaction.support.TransactionTemplate;

/** Under {@code /dashboard}, and only there, a session stands for a caller. No other path reads a cookie or a session. */
@Configuration(proxyBeanMethods = false)
class DashboardSecurity {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    /** Attributes are text and nothing else, so that no stored row depends on a Java class. */
    @Bean
    JdbcIndexedSessionRepository sessionRepository(
            JdbcTemplate jdbc, TransactionTemplate transaction, DashboardSettings settings) {
        var text = new GenericConversionService();
        text.addConverter(Object.class, byte[].class, value -> ((String) value).getBytes(StandardCharsets.UTF_8));
        text.addConverter(byte[].class, Object.class, bytes -> new String(bytes, StandardCharsets.UTF_8));
        var repository = new JdbcIndexedSessionRepository(jdbc, transaction);
        new PostgreSqlJdbcIndexedSessionRepositoryCustomizer().customize(repository);
        repository.setConversionService(text);
        repository.setDefaultMaxInactiveInterval(settings.idleTime());
        return repository;
    }

    @Bean
    @Order(2)
    SecurityFilterChain dashboardFilterChain(
            HttpSecurity http, JdbcIndexedSessionRepository repository, Cookies cookies, Sessions sessions) {
        var store = new SessionRepositoryFilter<>(repository);
        store.setHttpSessionIdResolver(cookies);
        Filter recognise = (request, response, chain) -> {
            sessions.callerOf((HttpServletRequest) request).ifPresent(caller -> {
                caller.signIn();
                request.setAttribute("caller", caller);
            });
            chain.doFilter(request, response);
        };
        return http.securityMatcher(Links.ROOT + "/**")
                .addFilterBefore(store, DisableEncodeUrlFilter.class)
                .addFilterBefore(recognise, AnonymousAuthenticationFilter.class)
                .securityContext(
                        context -> context.securityContextRepository(new RequestAttributeSecurityContextRepository()))
                .sessionManagement(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .csrf(csrf -> csrf.csrfTokenRepository(cookies))
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(POLICY))
                        .referrerPolicy(
                                referrer -> referrer.policy(ReferrerPolicyHeaderWriter.ReferrerPolicy.NO_REFERRER)))
                .authorizeHttpRequests(
                        requests -> requests.requestMatchers(SignInPages.PATH + "/**", Links.ROOT + "/sign-out")
                                .permitAll()
                                .anyRequest()
                                .authenticated())
                .exceptionHandling(handling -> handling.authenticationEntryPoint(
                                (request, response, e) -> askToSignIn(request, response))
                        .accessDeniedHandler((request, response, e) -> refuseStaleForm(request, response)))
                .build();
    }

    /** Afterwards the user comes back to the page that they asked for, or that they were on. */
    private static void askToSignIn(HttpServletRequest request, HttpServletResponse response) {
        String next = Links.ROOT;
        if (Redirects.isPart(request)) {
            next = String.valueOf(request.getHeader("HX-Current-URL")).replaceFirst("^https?://[^/]*", "");
        } else if (!request.getMethod().equals("POST")) {
            next = request.getRequestURI() + (request.getQueryString() == null ? "" : "?" + request.getQueryString());
        }
        Redirects.send(SignInPages.returningTo(next), request, response);
    }

    private static void refuseStaleForm(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getServletPath().startsWith(Links.ROOT + "/sign-")) {
            Redirects.send(SignInPages.PATH + "?stale", request, response);
        } else {
            ProblemDocument.of(
                            HttpStatus.FORBIDDEN, "", "this page is from an earlier sign-in; reload it, and try again")
                    .send(response);
        }
    }
}
