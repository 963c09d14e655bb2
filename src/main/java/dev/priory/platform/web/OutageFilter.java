package dev.priory.platform.web;

import dev.priory.platform.database.DatabaseWatch;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Answers at once while the database is down, where each request would else wait for a connection. */
@Component
@Order(RequestFilter.ORDER + 1)
class OutageFilter extends OncePerRequestFilter {
    private final DatabaseWatch database;

    OutageFilter(DatabaseWatch database) {
        this.database = database;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (database.isUp() || request.getServletPath().startsWith("/actuator/")) {
            chain.doFilter(request, response);
        } else {
            response.setHeader(HttpHeaders.RETRY_AFTER, "5");
            Failures.databaseDown().send(response);
        }
    }
}
