package dev.priory.ehr.fhir.read;

import dev.priory.catalog.Codes;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
        SettledObservations.withCodes(entries, CODES).forEach(entry -> {
            Instant date = Topic.dateOf(entry, zone);
            if (date != null) {
                SettledObservations.valueIn(entry, "kg")
                        .ifPresent(kg -> byPatient
                                .computeIfAbsent(patientOf(entry), id -> new ArrayList<>())
                                .add(new Weight(date, kg)));
            }
        });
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
