package dev.priory.priors;

import dev.priory.catalog.CatalogModel;
import dev.priory.population.StoredCohort;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a prior was made from: the model, the population's records at that moment, and the request. */
public record Provenance(
        String model,
        String modelDigest,

        @Schema(description = "Equal for equal patient records")
        String dataDigest,

        int patients,
        int measurements,
        @Nullable EstimationRequest settings,
        @Nullable Long seed) {

    public static Provenance of(CatalogModel model, StoredCohort cohort, @Nullable EstimationRequest request) {
        return new Provenance(
                model.id(),
                model.digest(),
                cohort.digest(),
                cohort.subjects().size(),
                cohort.measurements(),
                request,
                request == null ? null : request.toSettings().seed());
    }
}
