package dev.priory.estimation;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import java.util.UUID;

/** The priors that predictions use unless they name another. */
public record ActivePrior(
        @Schema(description = "Serves every patient whose diagnosis has no prior of its own")
        UUID priorId,

        @Schema(description = "The active prior of each diagnosis that has one")
        Map<String, UUID> diagnoses) {

    public boolean includes(UUID id) {
        return priorId.equals(id) || diagnoses.containsValue(id);
    }
}
