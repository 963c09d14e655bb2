package dev.priory.population.table;

import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.ObservableSpec;
import dev.priory.engine.report.WarningCode;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the numbers in a column such as {@code OUTEQ} into the model's observables or inputs. */
final class Aliases {
    private final String column;
    private final String kind;
    private final @Nullable Map<String, ?> specs;
    private final Map<Integer, String> names = new TreeMap<>();
    private @Nullable Integer firstSeen;

    private <T> Aliases(
            String column,
            String kind,
            @Nullable Map<String, @Nullable T> specs,
            Function<T, @Nullable Map<String, Integer>> aliasesOf) {
        this.column = column;
        this.kind = kind;
        this.specs = specs;
        for (String name : Names.of(specs)) {
            T spec = Objects.requireNonNull(specs).get(name);
            Map<String, Integer> aliases = spec == null ? null : aliasesOf.apply(spec);
            if (aliases != null && aliases.containsKey(column)) {
                names.put(aliases.get(column), name);
            }
        }
    }

    static Aliases ofInputs(String column, ModelSpec model) {
        return new Aliases(column, "input", model.inputs(), InputSpec::aliases);
    }

    static Aliases ofObservables(String column, ModelSpec model) {
        return new Aliases(column, "observable", model.observables(), ObservableSpec::aliases);
    }

    @Nullable
    String nameIn(Row row) {
        if (!row.has(column) || !Numbers.DECIMAL.matcher(row.cell(column)).matches()) {
            return row.attempt(column, () -> Names.resolve(row.text(column), kind, specs));
        }
        Integer number = row.whole(column);
        if (number == null) {
            return null;
        }
        if (names.isEmpty() && Names.of(specs).size() == 1) {
            firstSeen = Objects.requireNonNullElse(firstSeen, number);
            if (!firstSeen.equals(number)) {
                row.session()
                        .findings
                        .warn(
                                WarningCode.NUMBERS_POOLED,
                                "the column " + row.session().header.written(column)
                                        + " holds several numbers, and all were read as the model's one " + kind
                                        + "; if they are different things, remove the rows of the others");
            }
            return Names.of(specs).iterator().next();
        }
        if (!names.containsKey(number)) {
            row.problem(
                    column,
                    "no " + kind + " of the model has 'aliases: {" + column + ": " + number + "}'"
                            + (names.isEmpty() ? "" : "; it has " + names));
        }
        return names.get(number);
    }
}
