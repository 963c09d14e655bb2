package dev.priory.ehr.fhir.merge;

import dev.priory.population.units.UnreadableException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The resources that a merge knows of, found by any of their names. */
final class Ledger {
    /** How surely a name tells one resource from another. */
    enum Naming {
        CONTENT,
        IDENTIFIER,
        ID;

        static Naming of(String name) {
            return name.contains("#") ? ID : name.contains("?") ? IDENTIFIER : name.contains("/") ? ID : CONTENT;
        }

        static Naming best(List<String> names) {
            return names.stream().map(Naming::of).max(Comparator.naturalOrder()).orElse(CONTENT);
        }
    }

    private final Map<String, Source> sources = new HashMap<>();
    private final Map<String, Source> stored = new HashMap<>();
    private final Map<String, Set<String>> byName = new HashMap<>();
    private final Map<String, Set<String>> byPatient = new HashMap<>();

    void load(List<Source> found) {
        for (Source source : found) {
            if (!sources.containsKey(source.resource())) {
                stored.put(source.resource(), source);
                put(source);
            }
        }
    }

    void put(Source source) {
        sources.put(source.resource(), source);
        source.names()
                .forEach(name ->
                        byName.computeIfAbsent(name, n -> new TreeSet<>()).add(source.resource()));
        byPatient.computeIfAbsent(source.patientId(), id -> new TreeSet<>()).add(source.resource());
    }

    @Nullable
    Source get(String key) {
        return sources.get(key);
    }

    List<Source> named(String name) {
        return at(byName, name).filter(source -> source.names().contains(name)).toList();
    }

    List<Source> ofPatient(String id) {
        return at(byPatient, id).filter(source -> source.patientId().equals(id)).toList();
    }

    private Stream<Source> at(Map<String, Set<String>> index, String name) {
        return index.getOrDefault(name, Set.of()).stream().map(key -> Objects.requireNonNull(sources.get(key)));
    }

    /**
     * The key of the resource with these names, of which the first is its best. Two with different ids stay two, even
     * where they share an identifier, as the results of one order do.
     */
    String keyOf(List<String> names) {
        String own = names.get(0);
        if (sources.containsKey(own)) {
            return own;
        }
        List<Source> known = named(own);
        if (known.size() > 1 && Naming.of(own) == Naming.IDENTIFIER) {
            throw new UnreadableException("it has no id, and several resources have its identifier");
        }
        return Stream.concat(
                        known.stream(),
                        names.stream()
                                .map(sources::get)
                                .filter(Objects::nonNull)
                                .filter(source -> Naming.best(source.names()).compareTo(Naming.of(own)) < 0))
                .map(Source::resource)
                .findFirst()
                .orElse(own);
    }

    List<Source> changed() {
        return sources.values().stream()
                .filter(source -> !source.equals(stored.get(source.resource())))
                .sorted(Comparator.comparing(Source::resource))
                .toList();
    }
}
