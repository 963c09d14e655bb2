package dev.priory.ehr.fhir.read;

import dev.priory.population.units.UnreadableException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Picks the results that are read beside a model's own, such as a body weight. */
final class SettledObservations {
    private SettledObservations() {}

    /** Those with one of these codes that are final, and that the request has no later version of. */
    static Stream<Entry> withCodes(List<Entry> entries, List<String> codes) {
        List<Entry> observations = entries.stream()
                .filter(entry -> entry.type().equals("Observation"))
                .toList();
        var newest = new HashMap<String, Version>();
        observations.stream()
                .filter(entry -> !entry.key().isEmpty())
                .forEach(entry -> newest.merge(
                        entry.key(), Version.of(entry), (one, other) -> one.isBefore(other) ? other : one));
        return observations.stream()
                .filter(entry -> entry.status().matches("final|amended|corrected")
                        && !Collections.disjoint(
                                codes, ModelCodes.tokens(entry.resource().path("code")))
                        && !Version.of(entry).isBefore(newest.getOrDefault(entry.key(), Version.of(entry))));
    }

    /** Empty unless the value is exact, above 0 and of this kind. */
    static Optional<Double> valueIn(Entry entry, String unit) {
        try {
            return Optional.of(Hapi.valueIn(Hapi.quantity(entry.resource().path("valueQuantity")), unit))
                    .filter(value -> value > 0);
        } catch (UnreadableException e) {
            return Optional.empty();
        }
    }
}
