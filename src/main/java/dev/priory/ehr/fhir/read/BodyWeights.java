package dev.priory.ehr.fhir.read;

import dev.priory.catalog.Codes;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The body weights in a request, for doses that are charted for each kilogram. */
final class BodyWeights {
    private static final List<String> CODES = Codes.tokens(List.of("29463-7", "3141-9"));

    /** A weight further than this from the dose may not be the one that it was worked out from. */
    private static final Duration FARTHEST = Duration.ofDays(30);

    private record Weight(Instant date, double kg) {}

    private final References references;
    private final Map<String, List<Weight>> byPatient = new HashMap<>();

    BodyWeights(List<Entry> entries, References references, ZoneId zone) {
        this.references = references;
        var newest = new HashMap<String, Version>();
        entries.stream()
                .filter(entry ->
                        entry.type().equals("Observation") && !entry.key().isEmpty())
                .forEach(entry -> newest.merge(
                        entry.key(), Version.of(entry), (one, other) -> one.isBefore(other) ? other : one));
        for (Entry entry : entries) {
            if (entry.type().equals("Observation")
                    && entry.status().matches("final|amended|corrected")
                    && !Collections.disjoint(
                            CODES, ModelCodes.tokens(entry.resource().path("code")))
                    && !Version.of(entry).isBefore(newest.getOrDefault(entry.key(), Version.of(entry)))) {
                read(entry, zone)
                        .ifPresent(weight -> byPatient
                                .computeIfAbsent(patientOf(entry), id -> new ArrayList<>())
                                .add(weight));
            }
        }
    }

    private static Optional<Weight> read(Entry entry, ZoneId zone) {
        try {
            double kg = Hapi.valueIn(Hapi.quantity(entry.resource().path("valueQuantity")), "kg");
            return Optional.ofNullable(Topic.dateOf(entry, zone))
                    .filter(date -> kg > 0)
                    .map(date -> new Weight(date, kg));
        } catch (UnreadableException e) {
            return Optional.empty();
        }
    }

    private String patientOf(Entry entry) {
        return references.patientOf(entry).map(Entry.Address::id).orElse("");
    }

    /** The last weight of the entry's patient before this time, or else the first after it. */
    double kgAt(Entry entry, Instant time) {
        return byPatient.getOrDefault(patientOf(entry), List.of()).stream()
                .filter(weight -> Duration.between(weight.date(), time).abs().compareTo(FARTHEST) <= 0)
                .min(Comparator.comparing((Weight weight) -> weight.date().isAfter(time))
                        .thenComparing(
                                weight -> Duration.between(weight.date(), time).abs()))
                .orElseThrow(() -> new UnreadableException(
                        "it is charted for each kilogram, so the request needs a body weight from within "
                                + FARTHEST.toDays() + " days"))
                .kg();
    }
}
