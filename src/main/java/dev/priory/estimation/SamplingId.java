package dev.priory.estimation;

import java.util.UUID;

/** Names the sampling of one patient, as one attempt asked for it, without naming the patient. */
public record SamplingId(UUID estimationId, int attempt, int position) {
    public static SamplingId parse(String text) {
        String[] parts = text.split("/", -1);
        return new SamplingId(UUID.fromString(parts[0]), Integer.parseInt(parts[1]), Integer.parseInt(parts[2]));
    }

    String text() {
        return estimationId + "/" + attempt + "/" + position;
    }
}
