package dev.priory.ehr.fhir.read;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * What a request tells of a patient's birth and sex.
 *
 * @param resource their Patient, or a missing node
 * @param gestationDays their gestational age at birth; null where the request has none, or several that differ
 */
public record Person(JsonNode resource, @Nullable Double gestationDays) {
    public static final Person UNKNOWN = new Person(MissingNode.getInstance(), null);

    /** The code of the gestational age at birth. */
    public static final String GESTATION = "http://loinc.org|76516-4";

    private static final String TYPE = "Patient/";

    /** One for each Patient resource, by its id. */
    public static Map<String, Person> allIn(List<Entry> entries) {
        var references = new References(entries);
        var gestations = new HashMap<String, Set<Double>>();
        SettledObservations.withCodes(entries, List.of(GESTATION))
                .forEach(entry -> references
                        .patientOf(entry)
                        .ifPresent(patient -> SettledObservations.valueIn(entry, "d")
                                .ifPresent(gestations.computeIfAbsent(patient.id(), id -> new HashSet<>())::add)));
        var persons = new TreeMap<String, Person>();
        for (Entry entry : entries) {
            if (entry.key().startsWith(TYPE)) {
                String id = entry.key().substring(TYPE.length());
                Set<Double> days = gestations.getOrDefault(id, Set.of());
                persons.put(
                        id,
                        new Person(
                                entry.resource(),
                                days.size() == 1 ? days.iterator().next() : null));
            }
        }
        return persons;
    }
}
