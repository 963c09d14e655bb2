package dev.priory.engine.model.spec;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives states new values at set times: a {@code delay} after the condition {@code when} turns true.
 *
 * @param firesAtStart false where a condition that already holds at time 0 is not to fire
 * @param valuesFromTrigger true where the values are worked out when the condition turns, and not when the event fires
 * @param persistent false where the event is called off if its condition turns false before it has fired
 */
public record EventSpec(
        @Nullable String when,
        @Nullable Map<String, @Nullable String> set,
        @Nullable String delay,
        @Nullable Boolean firesAtStart,
        @Nullable Boolean valuesFromTrigger,
        @Nullable Boolean persistent,
        @Nullable String description) {}
