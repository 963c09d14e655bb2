package dev.priory.priors;

import dev.priory.platform.Digests;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** The priors that predictions use unless they name another. */
public record ActivePrior(
        @Schema(description = "Serves every patient whose diagnosis has no prior of its own")
        UUID priorId,

        @Schema(description = "The active prior of each diagnosis that has one")
        Map<String, UUID> diagnoses) {

    public String fingerprint() {
        return Digests.of(priorId + " " + new TreeMap<>(diagnoses));
    }

    public boolean includes(UUID id) {
        return priorId.equals(id) || diagnoses.containsValue(id);
    }
}
