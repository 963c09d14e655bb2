package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.read.Claim;
import dev.priory.ehr.fhir.read.Topic;
import dev.priory.ehr.fhir.read.Version;
import dev.priory.population.records.Patient;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a resource, as a request brings it.
 *
 * @param old what the versions before it left
 * @param denies what it says did not happen
 */
record SentResource(
        String key,
        List<String> names,
        Version version,
        @Nullable String patientId,
        List<Claim> denies,
        Topic topic,
        @Nullable Source old) {

    /** What it leaves. An earlier version's claim that it does not repeat is denied from now on. */
    Source source(
            String owner, Patient part, List<Claim> claims, Source.@Nullable Doubt doubt, @Nullable String assumed) {
        Stream<String> earlierNames = old == null
                ? Stream.empty()
                : old.names().stream().filter(name -> Ledger.Naming.of(name) != Ledger.Naming.CONTENT);
        Stream<Claim> earlierClaims = old == null || !old.patientId().equals(owner)
                ? Stream.empty()
                : Stream.concat(old.denied().stream(), old.claims().stream()).filter(claim -> claim.value() != null);
        return new Source(
                key,
                owner,
                version,
                part,
                Stream.of(Stream.of(key), earlierNames, names.stream())
                        .flatMap(each -> each)
                        .distinct()
                        .toList(),
                claims,
                Stream.concat(earlierClaims, denies.stream())
                        .filter(claim -> !claims.contains(claim))
                        .distinct()
                        .toList(),
                doubt,
                assumed,
                topic.date() == null && old != null ? old.topic() : topic);
    }

    /** Whether a later version could be told to be of this resource. */
    boolean isNamed() {
        return Ledger.Naming.best(names) != Ledger.Naming.CONTENT;
    }
}
