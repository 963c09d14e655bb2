package dev.priory.platform.web;

import dev.priory.platform.Redacted;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Gives each request an id and a line in the log, and a problem document where a later filter throws. The line has the route's
 * pattern and never the path, which may hold a patient's id.
 */
@Component
@Order(RequestFilter.ORDER)
class RequestFilter extends OncePerRequestFilter {
    /** Inside the filter that times requests, and outside those of security. */
    static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 10;

    private static final Logger LOG = LoggerFactory.getLogger("dev.priory.requests");
    private static final String REQUEST_ID = "requestId";

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        long start = System.nanoTime();
        String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
        response.setHeader("X-Request-Id", id);
        MDC.put(REQUEST_ID, id);
        try {
            chain.doFilter(request, response);
        } catch (RuntimeException | ServletException e) {
            ProblemDocument problem = Failures.problemOf(e);
            if (response.isCommitted()) {
                // The container then drops the connection, so that half an answer cannot pass for a whole one.
                throw Redacted.of(e);
            }
            response.resetBuffer();
            problem.send(response);
        } finally {
            if (LOG.isDebugEnabled()) {
                Object route = Objects.requireNonNullElse(
                        request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE), "-");
                long millis = (System.nanoTime() - start) / 1_000_000;
                LOG.atDebug()
                        .addKeyValue("method", request.getMethod())
                        .addKeyValue("route", route)
                        .addKeyValue("status", response.getStatus())
                        .addKeyValue("millis", millis)
                        .log("{} {}: {} in {} ms", request.getMethod(), route, response.getStatus(), millis);
            }
            MDC.remove(REQUEST_ID);
        }
    }
}
