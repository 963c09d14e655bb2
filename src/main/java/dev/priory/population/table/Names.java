package dev.priory.population.table;

import dev.priory.population.units.UnreadableException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a model's observables, inputs and covariates by what a table calls them. */
final class Names {
    private Names() {}

    static Set<String> of(@Nullable Map<String, ?> specs) {
        return specs == null ? Set.of() : specs.keySet();
    }

    /** The name itself if the model has it, else those that differ from it only in letter case. */
    static List<String> matching(String name, @Nullable Map<String, ?> specs) {
        return of(specs).stream()
                .filter(known -> of(specs).contains(name) ? known.equals(name) : known.equalsIgnoreCase(name))
                .toList();
    }

    /** An unknown name stays as it is, for the model's check to refuse. No name means the model's only one. */
    static String resolve(@Nullable String name, String kind, @Nullable Map<String, ?> specs) {
        List<String> names = name == null ? List.copyOf(of(specs)) : matching(name, specs);
        if (names.size() == 1) {
            return names.get(0);
        }
        if (name != null) {
            return name;
        }
        throw new UnreadableException(
                names.isEmpty()
                        ? "the model has no " + kind + " for this row"
                        : "the row does not say which " + kind + " it is for; the model has " + String.join(", ", names)
                                + ". Name the column that says so with ?map=COLUMN:" + kind + ", or add one");
    }
}
