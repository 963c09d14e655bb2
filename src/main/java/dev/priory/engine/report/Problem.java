package dev.priory.engine.report;

/** A mistake in a user's input. The location is a path such as {@code states.gut.rate} or {@code doses[2].amount}. */
public record Problem(String location, String message) {
    /** The same problem, seen from the document that holds this one under {@code parent}. */
    public Problem under(String parent) {
        return new Problem(location.isEmpty() ? parent : parent + "." + location, message);
    }
}
