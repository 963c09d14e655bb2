package dev.priory.estimation.jobs;

import dev.priory.estimation.JobSettings;
import dev.priory.platform.StartupException;
import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/** Holds a process to its role: a worker answers only probes and scrapes, and neither half runs on the embedded database. */
@Component
class RoleFilter extends OncePerRequestFilter {
    private final JobSettings.Role role;

    RoleFilter(JobSettings settings, Environment environment) {
        role = settings.role();
        if (role != JobSettings.Role.ALL && !StringUtils.hasText(environment.getProperty("spring.datasource.url"))) {
            throw new StartupException(
                    "The roles api and worker need a PostgreSQL that they share, and the embedded one serves a single process.",
                    "Set SPRING_DATASOURCE_URL, or leave PRIORY_ROLE unset.");
        }
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (role == JobSettings.Role.WORKER && !request.getRequestURI().startsWith("/actuator/")) {
            ProblemDocument.of(
                            HttpStatus.NOT_FOUND,
                            "",
                            "this process is a worker; send requests to one with the role api or all")
                    .send(response);
        } else {
            chain.doFilter(request, response);
        }
    }
}
