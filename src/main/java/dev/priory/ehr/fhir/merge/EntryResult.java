package dev.priory.ehr.fhir.merge;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What happened to one resource of a request. */
@Schema(name = "FhirEntryResult")
public record EntryResult(
        @Schema(description = "Such as 'entry[3]' or 'line 7'. Empty for a resource sent alone")
        String location,

        @Schema(description = "Its type and id") String resource,
        @Nullable String patientId,
        Outcome outcome,
        @Nullable String reason) {

    /** What is skipped is of no use to the model. What is refused is, or may be, and could not be taken. */
    public enum Outcome {
        ADDED,
        REPLACED,
        UNCHANGED,
        RETRACTED,
        SKIPPED,
        REFUSED
    }
}
