package dev.priory.population.table;

import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.ObservableSpec;
import dev.priory.engine.report.WarningCode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the numbers in a column such as {@code OUTEQ} into the model's observables or inputs. */
final class Aliases {
    private final String kind;
    private final @Nullable Map<String, ?> specs;
    private final Map<Integer, String> names = new TreeMap<>();
    private String alias;
    private @Nullable Integer firstSeen;

    /** The first of {@code candidates} that the model has numbers for is the one that counts. */
    private <T> Aliases(
            List<String> candidates,
            String kind,
            @Nullable Map<String, @Nullable T> specs,
            Function<T, @Nullable Map<String, Integer>> aliasesOf) {
        this.kind = kind;
        this.specs = specs;
        this.alias = candidates.get(0);
        for (int i = 0; i < candidates.size() && names.isEmpty(); i++) {
            for (String name : Names.of(specs)) {
                T spec = Objects.requireNonNull(specs).get(name);
                Map<String, Integer> aliases = spec == null ? null : aliasesOf.apply(spec);
                if (aliases != null && aliases.containsKey(candidates.get(i))) {
                    alias = candidates.get(i);
                    names.put(aliases.get(alias), name);
                }
            }
        }
    }

    static Aliases ofInputs(ModelSpec model) {
        return ofInputs(model, "adm", "input");
    }

    static Aliases ofInputCompartments(ModelSpec model) {
        return ofInputs(model, "cmt");
    }

    static Aliases ofInputs(ModelSpec model, String... aliases) {
        return new Aliases(List.of(aliases), "input", model.inputs(), InputSpec::aliases);
    }

    static Aliases ofObservables(ModelSpec model) {
        return ofObservables(model, "dvid", "outeq");
    }

    static Aliases ofObservedCompartments(ModelSpec model) {
        return ofObservables(model, "cmt");
    }

    static Aliases ofObservables(ModelSpec model, String... aliases) {
        return new Aliases(List.of(aliases), "observable", model.observables(), ObservableSpec::aliases);
    }

    boolean isForInputs() {
        return kind.equals("input");
    }

    boolean areGiven() {
        return !names.isEmpty();
    }

    /** Whether a row can mean something else than the model's one observable or input. */
    boolean offerAChoice() {
        return areGiven() || Names.of(specs).size() > 1;
    }

    @Nullable
    String nameIn(Row row, String column) {
        if (!row.has(column) || !Numbers.DECIMAL.matcher(row.cell(column)).matches()) {
            return row.attempt(column, () -> Names.resolve(row.text(column), kind, specs));
        }
        Integer number = row.whole(column);
        return number == null ? null : nameOf(number, row, column);
    }

    @Nullable
    String nameOf(int number, Row row, String column) {
        String written = row.session().header.written(column);
        if (names.isEmpty() && Names.of(specs).size() == 1) {
            firstSeen = Objects.requireNonNullElse(firstSeen, number);
            if (firstSeen != number) {
                row.session()
                        .findings
                        .warn(
                                WarningCode.NUMBERS_POOLED,
                                "the column " + written
                                        + " holds several numbers, and all were read as the model's one "
                                        + kind
                                        + "; if they are different things, leave out the rows of the others, as in ?ignore="
                                        + written + "=2");
            }
            return Names.of(specs).iterator().next();
        }
        if (!names.containsKey(number)) {
            String rule = written + "=" + row.cell(column);
            row.problem(
                    column,
                    "no " + kind + " of the model has 'aliases: {" + alias + ": " + number + "}'"
                            + (names.isEmpty() ? "" : "; it has " + names)
                            + (column.equals("evid") || Names.of(specs).isEmpty()
                                    ? ""
                                    : ". Name the " + kind + ", as in ?map=" + rule + ":"
                                            + Names.of(specs).iterator().next())
                            + ", or leave these rows out with ?ignore=" + rule);
        }
        return names.get(number);
    }
}
