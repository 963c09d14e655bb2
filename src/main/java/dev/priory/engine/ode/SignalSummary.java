package dev.priory.engine.ode;

/** What a window makes of its signal. */
public enum SignalSummary {
    /** The value at the window's end. */
    VALUE,
    PEAK,
    TROUGH,
    AREA,
    /** The time that the signal spends above 0. */
    TIME_POSITIVE
}
