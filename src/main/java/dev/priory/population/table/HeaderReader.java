package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.table.ColumnRules.Rule;
import dev.priory.population.table.Header.Column;
import dev.priory.population.table.Header.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides a header's layout, and gives each column the name that the layout knows it by. A user's rule counts first, then
 * the layout's own names, then the model's, and then the synonyms.
 */
final class HeaderReader {
    /** Columns that only a table with one event in each row has. */
    private static final List<String> EVENT_COLUMNS =
            List.of("amt", "evid", "mdv", "cmt", "addl", "dvid", "ytype", "outeq");

    private static final List<String> LONG_COLUMNS = List.of("count", "reset", "covariate", "sd");

    private final ModelSpec model;
    private final Set<String> covariates;
    private final Set<String> observables;
    private final Set<String> inputs;
    private final List<Column> columns = new ArrayList<>();

    private HeaderReader(ModelSpec model) {
        this.model = model;
        covariates = keysOf(model.covariates());
        observables = keysOf(model.observables());
        inputs = keysOf(model.inputs());
    }

    static Header read(Line line, ModelSpec model, ColumnMapping mapping) {
        var reader = new HeaderReader(model);
        var rules = new ColumnRules(mapping, line);
        reader.apply(line, rules);
        Kind kind = reader.kind();
        Arrays.stream(Role.values()).forEach(role -> reader.fill(role, kind));
        reader.takeDateAsTime(kind);
        String observable = kind == Kind.LONG ? null : reader.takeObservableAsValue(kind);
        return new Header(line, rules, reader.columns, kind, observable);
    }

    /** The columns without which there is no table. */
    static List<Role> missingFrom(Header header, ModelSpec model) {
        boolean wide =
                header.kind == Kind.LONG && keysOf(model.observables()).stream().anyMatch(header::has);
        return Stream.of(Role.PATIENT, Role.TIME, Role.VALUE)
                .filter(role -> !header.has(role) && !(role == Role.VALUE && wide))
                .toList();
    }

    static Set<String> keysOf(@Nullable Map<String, ?> specs) {
        return Names.of(specs).stream().map(Header::key).collect(Collectors.toSet());
    }

    private void apply(Line line, ColumnRules rules) {
        for (int i = 0; i < line.cells().size(); i++) {
            String written = line.cells().get(i);
            Rule rule = rules.forColumn(i);
            String name = rule == null || rule.target() == null ? written : rule.target();
            String unit = Header.unitIn(name) == null ? Header.unitIn(written) : Header.unitIn(name);
            var column = new Column(i, written, Header.key(name), unit, rule != null, false);
            columns.add(rule != null && rule.target() == null ? column.leftUnread() : column);
        }
        for (Column mapped : List.copyOf(columns)) {
            if (mapped.mapped()) {
                columns.replaceAll(other ->
                        !other.mapped() && meanTheSame(mapped.key(), other.key()) ? other.leftUnread() : other);
            }
        }
    }

    private boolean meanTheSame(String key, String other) {
        return key.equals(other)
                || (!isTheModels(key)
                        && !isTheModels(other)
                        && Role.named(key)
                                .filter(role -> role.certainNames.contains(Role.plain(other)))
                                .isPresent());
    }

    private boolean isTheModels(String key) {
        return covariates.contains(key) || observables.contains(key) || inputs.contains(key);
    }

    private boolean has(String... keys) {
        return Arrays.stream(keys)
                .allMatch(
                        key -> columns.stream().anyMatch(column -> column.key().equals(key)));
    }

    private boolean hasFree(String key) {
        return has(key) && !isTheModels(key);
    }

    private Kind kind() {
        long observed = observables.stream().filter(this::has).count();
        boolean wideDoses = inputs.stream().anyMatch(this::has);
        boolean events = EVENT_COLUMNS.stream().anyMatch(this::hasFree)
                && observed <= 1
                && LONG_COLUMNS.stream().noneMatch(this::hasFree);
        if (has("patient", "time") && (has("value") || observed > 0) && !events) {
            return Kind.LONG;
        } else if (has("id", "time", "dose", "out")) {
            return Kind.PMETRICS;
        } else if (has("id", "time", "amt", "dv")) {
            return Kind.NONMEM;
        } else if (wideDoses && !has("amt") && !has("dose")) {
            return Kind.LONG;
        } else if (hasFree("out")) {
            return Kind.PMETRICS;
        }
        boolean valued = Role.VALUE.certainNames.stream().anyMatch(name -> !name.equals("value") && hasFree(name));
        return events || valued || (has("id") && !has("value") && observed == 0) ? Kind.NONMEM : Kind.LONG;
    }

    /** Gives the role to the column with the best of its names. */
    private void fill(Role role, Kind kind) {
        if (has(role.keyIn(kind))) {
            return;
        }
        Stream.concat(Stream.of(Role.plain(role.nameIn(kind))), role.certainNames.stream())
                .flatMap(name -> columns.stream()
                        .filter(column -> Role.plain(column.key()).equals(name)))
                .filter(column ->
                        isFree(column.key(), kind) && (column.mapped() || needsNoRule(column.key(), role, kind)))
                .findFirst()
                .ifPresent(column -> columns.set(column.position(), column.as(role.keyIn(kind))));
    }

    private boolean isFree(String key, Kind kind) {
        return !key.startsWith("*")
                && !covariates.contains(key)
                && !(kind == Kind.LONG ? isTheModels(key) : observables.contains(key) && !key.equals("dv"));
    }

    /**
     * A rate on a ward's sheet may be a pump's, in mL/h. A route or an analyte is read only where the model needs to be told
     * it; elsewhere {@link UnreadColumns} sees to it that the column hides nothing. Beside a column that is named after an
     * observable or an input, a DV or a DOSE may be the same thing once more.
     */
    private boolean needsNoRule(String key, Role role, Kind kind) {
        return switch (role) {
            case VALUE -> observables.stream().noneMatch(this::has);
            case AMOUNT -> kind != Kind.LONG || inputs.stream().noneMatch(this::has);
            case RATE -> kind != Kind.LONG || key.equals("infusionrate");
            case INPUT -> isNeeded(key, kind, Aliases.ofInputs(model), Aliases.ofInputCompartments(model));
            case OBSERVABLE -> isNeeded(key, kind, Aliases.ofObservables(model), Aliases.ofObservedCompartments(model));
            default -> true;
        };
    }

    private boolean isNeeded(String key, Kind kind, Aliases aliases, Aliases compartments) {
        if (Layouts.RESERVED.contains(key)) {
            return true;
        }
        boolean toldOtherwise = kind == Kind.LONG
                ? !has(aliases.isForInputs() ? "amount" : "value")
                : has("cmt") && compartments.areGiven();
        return aliases.offerAChoice() && !toldOtherwise;
    }

    private void takeDateAsTime(Kind kind) {
        if (!has("time")) {
            columns.replaceAll(column -> column.key().equals(Role.DATE.keyIn(kind)) ? column.as("time") : column);
        }
    }

    private @Nullable String takeObservableAsValue(Kind kind) {
        List<Column> named = columns.stream()
                .filter(column -> observables.contains(column.key()))
                .toList();
        if (has(Role.VALUE.keyIn(kind)) || named.size() != 1) {
            return null;
        }
        Column column = named.get(0);
        columns.set(column.position(), column.as(Role.VALUE.keyIn(kind)));
        Optional<String> name = Names.of(model.observables()).stream()
                .filter(known -> Header.key(known).equals(column.key()))
                .findFirst();
        return name.orElseThrow();
    }
}
