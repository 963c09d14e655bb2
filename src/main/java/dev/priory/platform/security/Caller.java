package dev.priory.platform.security;

import dev.priory.platform.web.ApiException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Who is calling, and what they may do.
 *
 * @param id unique and lasting, as the audit trail shows it
 * @param populations those that the caller is limited to, or null for all
 */
public record Caller(
        String id, String name, Role role, @Nullable Set<String> populations) implements Serializable {
    public static final Caller ADMIN = new Caller("admin", "admin key", Role.ADMIN, null);

    public Caller {
        populations = populations == null ? null : Set.copyOf(populations);
    }

    /** The caller of this thread's request. */
    public static Caller current() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        if (authentication != null && authentication.getPrincipal() instanceof Caller caller) {
            return caller;
        }
        throw new ApiException(HttpStatus.FORBIDDEN, "", "this route needs a known caller");
    }

    /** Makes this the caller of this thread's request. */
    public void signIn() {
        var context = SecurityContextHolder.createEmptyContext();
        context.setAuthentication(UsernamePasswordAuthenticationToken.authenticated(this, null, List.of()));
        SecurityContextHolder.setContext(context);
    }

    /** Whether a route of the API, as in {@code POST /populations/{id}/imports}, is open to this caller. */
    public boolean may(String route, @Nullable String population) {
        return RouteGuard.denial(Rules.ofApi(route), this, "", population) == null;
    }

    public boolean isLimited() {
        return populations != null;
    }

    public boolean sees(String population) {
        return populations == null || populations.contains(population);
    }
}
