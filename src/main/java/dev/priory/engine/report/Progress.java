package dev.priory.engine.report;

/** Hears how far an estimation has come. The fraction runs from 0 to 1 over the whole of it. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (stage, fraction) -> {};

    void report(String stage, double fraction);

    /** A listener whose 0 to 1 is {@code from} to {@code to} here. */
    default Progress part(double from, double to) {
        return (stage, fraction) -> report(stage, from + fraction * (to - from));
    }
}
