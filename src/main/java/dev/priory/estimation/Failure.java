package dev.priory.estimation;

import java.util.List;

/**
 * Why an estimation failed.
 *
 * @param patients the ids that the reason names, each in single quotes
 */
public record Failure(String reason, List<String> patients) {
    public Failure(String reason) {
        this(reason, List.of());
    }
}
