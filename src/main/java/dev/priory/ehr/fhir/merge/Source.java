package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.read.Claim;
import dev.priory.ehr.fhir.read.Topic;
import dev.priory.ehr.fhir.read.Version;
import dev.priory.population.records.Patient;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A resource that was sent, as its latest version left it.
 *
 * @param resource the name that it first came under
 * @param names all that it is known by
 * @param part what it gave to the patient's record
 * @param claims what it says happened, also where a table had said so already
 * @param denied what it says did not happen, or no longer says
 * @param doubt why the record is not whole without it, if it was not taken
 * @param assumed what was assumed in taking it
 */
public record Source(
        String resource,
        String patientId,
        Version version,
        Patient part,
        List<String> names,
        List<Claim> claims,
        List<Claim> denied,
        @Nullable Doubt doubt,
        @Nullable String assumed,
        Topic topic) {

    /**
     * @param blocks whether a card gives no number, rather than a warning
     * @param timeZero where the doubt is about this time zero, and ends with it
     */
    record Doubt(String reason, boolean blocks, @Nullable OffsetDateTime timeZero) {}

    public Source {
        names = Objects.requireNonNullElse(names, List.of(resource));
        claims = Objects.requireNonNullElse(claims, List.of());
        denied = Objects.requireNonNullElse(denied, List.of());
        topic = Objects.requireNonNullElse(topic, Topic.UNKNOWN);
    }

    Source with(Patient otherPart) {
        return new Source(resource, patientId, version, otherPart, names, claims, denied, doubt, assumed, topic);
    }
}
