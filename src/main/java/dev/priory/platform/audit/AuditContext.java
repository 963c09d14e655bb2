package dev.priory.platform.audit;

import dev.priory.platform.Timestamps;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** What the trail is to say of the request in progress. A handler adds what the path does not tell. */
public final class AuditContext {
    private static final String ATTRIBUTE = AuditContext.class.getName();

    /** As long as the longest valid id. Callers can ask for any text. */
    private static final int MAX_LENGTH = 128;

    final Instant time = Timestamps.now();
    final String caller;
    final String callerName;
    final AuditEvent.Action action;
    final String route;

    @Nullable
    String population;

    @Nullable
    String patientId;

    @Nullable
    String resource;

    /** The event's id, where it was written ahead of the work. */
    @Nullable
    Long eventId;

    public AuditContext(String caller, String callerName, AuditEvent.Action action, String route) {
        this.caller = caller;
        this.callerName = storable(callerName);
        this.action = action;
        this.route = route;
    }

    /** The visit of this thread's request, until its outcome is recorded. */
    public static Optional<AuditContext> current() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        return Optional.ofNullable(
                request == null
                        ? null
                        : (AuditContext) request.getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST));
    }

    void open() {
        RequestContextHolder.currentRequestAttributes().setAttribute(ATTRIBUTE, this, RequestAttributes.SCOPE_REQUEST);
    }

    void close() {
        RequestContextHolder.currentRequestAttributes().removeAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
    }

    public AuditContext population(@Nullable String id) {
        population = id == null ? population : storable(id);
        return this;
    }

    public AuditContext patient(@Nullable String id) {
        patientId = id == null ? patientId : storable(id);
        return this;
    }

    public AuditContext resource(@Nullable Object id) {
        resource = id == null ? resource : storable(id.toString());
        return this;
    }

    private static String storable(String text) {
        var kept = new StringBuilder();
        text.codePoints()
                .limit(MAX_LENGTH)
                .forEach(c -> kept.appendCodePoint(c == 0 || Character.getType(c) == Character.SURROGATE ? '?' : c));
        return kept.toString();
    }
}
