package dev.priory.platform.security;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.priory.platform.LimitSettings;
import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterProperties;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Lets each caller start so many requests in a second on this process. Their second begins with their first request. */
@Component
@Order(SecurityFilterProperties.DEFAULT_FILTER_ORDER + 1)
class RateLimit extends OncePerRequestFilter {
    private final int perSecond;
    private final LoadingCache<String, AtomicInteger> started =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(1)).build(caller -> new AtomicInteger());

    RateLimit(LimitSettings settings) {
        perSecond = settings.maxRequestsPerSecond();
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        if (authentication != null
                && authentication.getPrincipal() instanceof Caller caller
                && started.get(caller.id()).incrementAndGet() > perSecond) {
            response.setHeader(HttpHeaders.RETRY_AFTER, "1");
            ProblemDocument.of(
                            HttpStatus.TOO_MANY_REQUESTS,
                            "",
                            "a caller may send at most " + perSecond + " requests a second")
                    .send(response);
        } else {
            chain.doFilter(request, response);
        }
    }
}
