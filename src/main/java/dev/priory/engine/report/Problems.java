package dev.priory.engine.report;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the mistakes in one request or document, so that a user sees them all at once. */
public class Problems {
    private static final int MOST = 100;

    private final Set<Problem> found = new LinkedHashSet<>();

    public final void add(Problem problem) {
        if (found.size() < MOST) {
            found.add(problem);
        }
    }

    public final void add(String location, String message) {
        add(new Problem(location, message));
    }

    /** Adds the problem unless {@code holds}, and returns {@code holds}. */
    public final boolean require(boolean holds, String location, String message) {
        if (!holds) {
            add(location, message);
        }
        return holds;
    }

    public final boolean isEmpty() {
        return found.isEmpty();
    }

    public final List<Problem> problems() {
        return List.copyOf(found);
    }

    public final void throwIfAny() {
        InvalidInputException.throwIfAny(problems());
    }
}
