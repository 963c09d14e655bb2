package dev.priory.platform.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BiFunction;
import org.springframework.http.HttpHeaders;
import org.springframework.web.filter.OncePerRequestFilter;

/** Signs in the caller whose bearer token is recognised. Refusing the others is the filter chain's job. */
public final class BearerFilter extends OncePerRequestFilter {
    private static final String SCHEME = "Bearer ";

    private final BiFunction<String, HttpServletRequest, Optional<Caller>> recognise;

    public BearerFilter(BiFunction<String, HttpServletRequest, Optional<Caller>> recognise) {
        this.recognise = recognise;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            recognise.apply(header.substring(SCHEME.length()).strip(), request).ifPresent(Caller::signIn);
        }
        chain.doFilter(request, response);
    }
}
