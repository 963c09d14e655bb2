package dev.priory.dashboard.session;

import dev.priory.platform.Digests;
import dev.priory.platform.Timestamps;
import dev.priory.platform.security.AdminKey;
import dev.priory.platform.security.Caller;
import dev.priory.platform.security.Callers;
import dev.priory.platform.security.Role;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Keeps who has signed in. A session holds no key. A key's holder is looked up at each request, so that a revocation ends
 * the session at once; what the issuer said of a user holds until the session ends.
 */
@Component
class Sessions {
    private static final String CALLER = "caller";
    private static final String GRANT = "grant";
    private static final String SEAL = "seal";

    private final Callers callers;
    private final AdminKey adminKey;
    private final Cookies cookies;
    private final DashboardSettings settings;

    Sessions(Callers callers, AdminKey adminKey, Cookies cookies, DashboardSettings settings) {
        this.callers = callers;
        this.adminKey = adminKey;
        this.cookies = cookies;
        this.settings = settings;
    }

    void beginWithKey(Caller caller, HttpServletRequest request, HttpServletResponse response) {
        begin(caller, request, response);
    }

    void beginWithIssuer(Caller caller, HttpServletRequest request, HttpServletResponse response) {
        ObjectNode grant = JsonMapper.shared()
                .createObjectNode()
                .put("name", caller.name())
                .put("role", caller.role().toString());
        Set<String> populations = caller.populations();
        if (populations != null) {
            populations.forEach(grant.putArray("populations")::add);
        }
        begin(caller, request, response).setAttribute(GRANT, grant.toString());
    }

    /** Both cookies are new, so that nothing planted in the browser before is worth anything after. */
    private HttpSession begin(Caller caller, HttpServletRequest request, HttpServletResponse response) {
        end(request);
        HttpSession session = request.getSession();
        session.setAttribute(CALLER, caller.id());
        session.setAttribute(SEAL, seal(cookies.newSecret(request, response), caller.id()));
        return session;
    }

    void end(HttpServletRequest request) {
        Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
    }

    Optional<Caller> callerOf(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null || !(session.getAttribute(CALLER) instanceof String id)) {
            return Optional.empty();
        }
        if (cookies.secret(request)
                .filter(secret -> seal(secret, id).equals(session.getAttribute(SEAL)))
                .isEmpty()) {
            return Optional.empty();
        }
        Duration age = Duration.between(Instant.ofEpochMilli(session.getCreationTime()), Timestamps.now());
        Optional<Caller> caller = age.compareTo(settings.sessionTime()) > 0
                ? Optional.empty()
                : session.getAttribute(GRANT) instanceof String grant
                        ? Optional.of(granted(id, JsonMapper.shared().readTree(grant)))
                        : callers.ofKeyHolder(id);
        if (caller.isEmpty()) {
            session.invalidate();
        }
        return caller;
    }

    /** The admin key is part of its sessions' seals, so that changing it ends them. */
    private String seal(String secret, String callerId) {
        return Digests.of(List.of(secret, callerId, callerId.equals(Caller.ADMIN.id()) ? adminKey.value() : ""));
    }

    private static Caller granted(String id, JsonNode grant) {
        return new Caller(
                id,
                grant.get("name").asString(),
                Role.valueOf(grant.get("role").asString().toUpperCase(Locale.ROOT)),
                grant.has("populations")
                        ? grant.get("populations")
                                .valueStream()
                                .map(JsonNode::asString)
                                .collect(Collectors.toSet())
                        : null);
    }
}
