package dev.priory.ehr.cds;

import dev.priory.platform.security.AdminKey;
import dev.priory.platform.security.ApiKeyFilter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.filter.OncePerRequestFilter;

/** Under {@code /cds-services}, and only there, a client's signed JWT is as good as a key. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(CdsSettings.class)
class CdsSecurity {

    @Bean
    @Order(1)
    SecurityFilterChain cdsFilterChain(
            HttpSecurity http, AdminKey adminKey, ClientTokens tokens, CdsSettings settings) {
        var cors = new CorsConfiguration();
        cors.setAllowedOrigins(settings.origins());
        cors.setAllowedMethods(List.of("GET", "POST"));
        cors.setAllowedHeaders(List.of(HttpHeaders.AUTHORIZATION, HttpHeaders.CONTENT_TYPE));
        return http.securityMatcher("/cds-services/**")
                .csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .cors(configurer -> configurer.configurationSource(request -> cors))
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(new ApiKeyFilter(adminKey), AnonymousAuthenticationFilter.class)
                .addFilterAfter(new JwtFilter(tokens), ApiKeyFilter.class)
                .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                // The answer is bare, so that it tells a forger nothing.
                .exceptionHandling(handling -> handling.authenticationEntryPoint((request, response, e) -> {
                    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
                    response.setStatus(HttpStatus.UNAUTHORIZED.value());
                }))
                .build();
    }

    private static final class JwtFilter extends OncePerRequestFilter {
        private static final String SCHEME = "Bearer ";

        private final ClientTokens tokens;

        JwtFilter(ClientTokens tokens) {
            this.tokens = tokens;
        }

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            String header = request.getHeader(HttpHeaders.AUTHORIZATION);
            if (SecurityContextHolder.getContext().getAuthentication() == null
                    && header != null
                    && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
                tokens.issuerOf(header.substring(SCHEME.length()).strip(), request.getServletPath())
                        .ifPresent(issuer -> {
                            var context = SecurityContextHolder.createEmptyContext();
                            context.setAuthentication(
                                    UsernamePasswordAuthenticationToken.authenticated(issuer, null, List.of()));
                            SecurityContextHolder.setContext(context);
                        });
            }
            chain.doFilter(request, response);
        }
    }
}
