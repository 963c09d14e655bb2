package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.population.table.Header.Column;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Guesses which unread column holds something that the table lacks. A guess is shown to the user, and never acted on. */
final class Suggestions {
    /** The usual names of the usual covariates, one covariate in each. */
    private static final List<Pattern> ALIKE = Stream.of(
                    "b?wg?t|wght|t?bw|(body|total|totalbody)?weight|(body)?mass|(wt|weight)(bl|0|kg)|gewicht|poids",
                    "hg?t|(body)?height|length|htbl",
                    "age|years|agey(rs?|ears)?",
                    "sex|gender|(is)?(fe)?male|sex[fmn]",
                    "s?cr|s?creat?(inine?)?|secr|serumcreatinine",
                    "e?crcl|clcr|ccr|creatinineclearance",
                    "e?gfr",
                    "alb(umin)?",
                    "lb[mw]|ffm|leanbody(mass|weight)",
                    "apga?r")
            .map(Pattern::compile)
            .toList();

    private static final LevenshteinDistance ONE_EDIT = new LevenshteinDistance(1);
    /** One edit turns a shorter name into too many others. */
    private static final int SHORTEST_MISSPELLED = 4;

    record Suggestion(String column, String target) {
        String advice() {
            return "if the column " + column + " holds it, add ?map=" + column + ":" + target;
        }
    }

    private final Header header;
    private final List<Column> unread;
    private final Map<Integer, Suggestion> byColumn = new LinkedHashMap<>();
    private final Map<String, Suggestion> byWanted = new LinkedHashMap<>();

    Suggestions(Header header, ModelSpec model, List<Column> unread) {
        this.header = header;
        this.unread = unread;
        List<Role> missing = HeaderReader.missingFrom(header, model);
        for (Role role : missing) {
            seek(
                    role,
                    role == Role.TIME ? model.timeUnit() : role == Role.VALUE ? soleUnit(model.observables()) : null);
        }
        if (!Names.of(model.inputs()).isEmpty()
                && !header.has(Role.AMOUNT)
                && HeaderReader.keysOf(model.inputs()).stream().noneMatch(header::has)) {
            seek(Role.AMOUNT, soleUnit(model.inputs()));
        }
        if (!header.has(Role.DURATION) && !header.has(Role.RATE)) {
            seek(Role.DURATION, model.timeUnit());
        }
        for (String name : Names.of(model.covariates())) {
            if (!header.has(Header.key(name))) {
                QuantitySpec spec = Objects.requireNonNull(model.covariates()).get(name);
                seek(name, name, spec == null ? null : spec.unit(), other -> areAlike(Role.plain(name), other));
            }
        }
    }

    private static @Nullable String soleUnit(@Nullable Map<String, ? extends @Nullable QuantitySpec> specs) {
        QuantitySpec sole = specs == null || specs.size() != 1
                ? null
                : specs.values().iterator().next();
        return sole == null ? null : sole.unit();
    }

    private static boolean areAlike(String name, String other) {
        return name.equals(other)
                || ALIKE.stream()
                        .anyMatch(names -> names.matcher(name).matches()
                                && names.matcher(other).matches())
                || (name.length() >= SHORTEST_MISSPELLED && ONE_EDIT.apply(name, other) >= 0);
    }

    private void seek(Role role, @Nullable String unit) {
        seek("*" + role, role.nameIn(header.kind), unit, role::isLikely);
    }

    /** A name such as weight_lb is tried as a name and a unit before it is tried whole. */
    private void seek(String wanted, String target, @Nullable String unit, Predicate<String> fits) {
        for (Column column : unread) {
            String[] words = column.key().split("[ _./-]++", 6);
            for (int cut = 1; cut <= words.length && !byColumn.containsKey(column.position()); cut++) {
                String rest = String.join("/", Arrays.copyOfRange(words, cut, words.length));
                if (fits.test(Role.plain(String.join("", Arrays.copyOf(words, cut))))
                        && (rest.isEmpty() || converts(rest, unit))) {
                    var suggestion =
                            new Suggestion(header.nameOf(column), rest.isEmpty() ? target : target + " (" + rest + ")");
                    byColumn.put(column.position(), suggestion);
                    byWanted.put(wanted, suggestion);
                    return;
                }
            }
        }
    }

    private static boolean converts(String unit, @Nullable String wanted) {
        try {
            Units.conversion(unit, wanted, null);
            return true;
        } catch (UnreadableException anotherWord) {
            return false;
        }
    }

    Optional<Suggestion> of(Role role) {
        return Optional.ofNullable(byWanted.get("*" + role));
    }

    Optional<Suggestion> of(Column column) {
        return Optional.ofNullable(byColumn.get(column.position()));
    }

    Optional<Suggestion> ofCovariate(String name) {
        return Optional.ofNullable(byWanted.get(name));
    }
}
