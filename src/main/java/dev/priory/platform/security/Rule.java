package dev.priory.platform.security;

import dev.priory.platform.audit.AuditEvent.Action;
import java.util.Locale;

/** What a route asks of its caller, and what it leaves in the audit trail. A denial always leaves an event. */
record Rule(Role role, Scope scope, Trace trace) {

    /** What the route's {@code {id}} names, and so whose route it is. */
    enum Scope {
        /** Every caller's. A list of populations leaves out those that the caller may not see. */
        SHARED,
        /** Not for callers who are limited to populations. */
        WHOLE_SERVICE,
        POPULATION,
        ESTIMATION,
        PRIOR,
        PREDICTION;

        /** Whether the id is that of a row in the table of this name, which has a {@code population_id}. */
        boolean isOwned() {
            return compareTo(POPULATION) > 0;
        }

        String noun() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    enum Trace {
        /** The answer says nothing of any patient or key. */
        NONE(Action.READ, false),
        READ(Action.READ, false),
        STREAM(Action.READ, true),
        PREDICT(Action.PREDICT, false),
        CHANGE(Action.CHANGE, true);

        final Action action;

        /** Whether the event must be entered before the handler runs. */
        final boolean ahead;

        Trace(Action action, boolean ahead) {
            this.action = action;
            this.ahead = ahead;
        }
    }
}
