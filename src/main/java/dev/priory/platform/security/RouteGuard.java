package dev.priory.platform.security;

import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.audit.AuditEvent;
import dev.priory.platform.audit.AuditTrail;
import dev.priory.platform.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Holds each request against {@link Rules}, and opens its visit in the audit trail. It runs once the handler is chosen, so
 * it sees the very pattern and ids that the handler will.
 */
@Component
class RouteGuard implements HandlerInterceptor, WebMvcConfigurer {
    private final JdbcTemplate jdbc;
    private final AuditTrail trail;

    RouteGuard(JdbcTemplate jdbc, AuditTrail trail) {
        this.jdbc = jdbc;
        this.trail = trail;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).order(-1);
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        String pattern = String.valueOf(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE));
        String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
        String route = method + " " + pattern;
        if (handler instanceof ResourceHttpRequestHandler
                || (method.equals("GET") && Rules.OPEN.contains(pattern))
                || Rules.SIGN_IN.contains(route)) {
            return true;
        }
        Rule rule = Rules.of(route).orElseThrow(() -> forbidden("this route is open to nobody"));
        Caller caller = Caller.current();
        String id = variable(request, "id");
        AuditContext visit = new AuditContext(caller.id(), caller.name(), actionOf(rule, request), route)
                .patient(variable(request, "patientId"));
        String population = null;
        if (rule.scope() == Rule.Scope.POPULATION) {
            population = id;
        } else {
            visit.resource(id);
            population = id != null && rule.scope().isOwned() ? ownerOf(rule.scope(), id, visit) : null;
        }
        visit.population(population);

        ApiException denial = denial(rule, caller, String.valueOf(id), population);
        if (denial != null) {
            trail.record(visit, AuditEvent.Outcome.DENIED);
            throw denial;
        }
        if (rule.trace().ahead) {
            trail.beginAhead(visit);
        } else if (rule.trace() != Rule.Trace.NONE) {
            trail.begin(visit);
        }
        return true;
    }

    static @Nullable ApiException denial(Rule rule, Caller caller, String id, @Nullable String population) {
        if (!caller.role().includes(rule.role())) {
            return forbidden("this needs the role " + rule.role() + ", and the caller's is " + caller.role());
        }
        if (!caller.isLimited()
                || rule.scope() == Rule.Scope.SHARED
                || (population != null && caller.sees(population))) {
            return null;
        }
        // No answer tells whether the thing exists.
        return switch (rule.scope()) {
            case WHOLE_SERVICE ->
                forbidden("this concerns the whole service, and the caller is limited to populations");
            case POPULATION -> forbidden("the caller has no access to a population '" + id + "'");
            default -> ApiException.notFound(rule.scope().noun(), id);
        };
    }

    /** A prediction also tells the visit whose it is. */
    private @Nullable String ownerOf(Rule.Scope scope, String id, AuditContext visit) {
        UUID uuid;
        try {
            uuid = UUID.fromString(id);
        } catch (IllegalArgumentException namesNothing) {
            return null;
        }
        String patient = scope == Rule.Scope.PREDICTION ? "patient_id" : "null";
        List<String> owners = jdbc.query(
                "select population_id, " + patient + " from " + scope.noun() + " where id = ?",
                (row, i) -> {
                    visit.patient(row.getString(2));
                    return row.getString(1);
                },
                uuid);
        return owners.isEmpty() ? null : owners.get(0);
    }

    /** A dry run changes nothing. A route under /api that has none refuses the parameter. */
    private static AuditEvent.Action actionOf(Rule rule, HttpServletRequest request) {
        boolean dry = request.getQueryString() != null
                && request.getServletPath().startsWith("/api/")
                && "true".equals(request.getParameter("dryRun"));
        return dry ? AuditEvent.Action.READ : rule.trace().action;
    }

    private static @Nullable String variable(HttpServletRequest request, String name) {
        return request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE) instanceof Map<?, ?> variables
                ? (String) variables.get(name)
                : null;
    }

    private static ApiException forbidden(String message) {
        return new ApiException(HttpStatus.FORBIDDEN, "", message);
    }
}
