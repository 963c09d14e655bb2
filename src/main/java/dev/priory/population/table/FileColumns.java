package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.table.ColumnRules.Rule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a file's columns are read, for a form in which to say otherwise.
 *
 * @param targets the names under which a column can be read, each with what it then holds
 * @param otherRules the rules in force that are about cells
 * @param rulesRefused whether a rule that was sent could not be applied, and so is missing here
 */
public record FileColumns(
        List<Column> columns, Map<String, String> targets, ColumnMapping otherRules, boolean rulesRefused) {
    private static final int EXAMPLES = 3;

    /**
     * @param name what a rule calls it
     * @param readAs null where it is not read
     * @param mapped the name that a rule gives it
     * @param suggested a name for it that the table lacks
     */
    public record Column(
            String name,
            List<String> examples,
            @Nullable String readAs,
            boolean ignored,
            @Nullable Target mapped,
            @Nullable Target suggested) {}

    /** The name under which a column is read, and the unit that it is read in. */
    public record Target(String name, @Nullable String unit) {}

    static FileColumns of(ImportContext session, List<Line> firstLines) {
        Header header = session.header;
        Map<String, String> targets = targets(header.kind, session.model());
        var columns = new ArrayList<Column>();
        for (Header.Column column : header.all) {
            List<String> examples = firstLines.stream()
                    .filter(line -> line.cells().size() > column.position())
                    .map(line -> line.cells().get(column.position()))
                    .filter(cell -> !Cells.isMissing(cell))
                    .distinct()
                    .limit(EXAMPLES)
                    .toList();
            Rule rule = header.rules.forColumn(column.position());
            if (!column.written().isEmpty() || !examples.isEmpty() || rule != null) {
                boolean read = !column.key().isEmpty() && !session.unreadColumns.contains(column);
                columns.add(new Column(
                        header.nameOf(column),
                        examples,
                        read ? listed(column.key().replace("*", ""), targets) : null,
                        rule != null && rule.target() == null,
                        rule == null || rule.target() == null ? null : target(rule.target(), targets, header.kind),
                        session.suggestions
                                .of(column)
                                .map(found -> target(found.target(), targets, header.kind))
                                .orElse(null)));
            }
        }
        columns.stream()
                .map(Column::mapped)
                .filter(Objects::nonNull)
                .forEach(target -> targets.putIfAbsent(target.name(), "as it was mapped"));
        return new FileColumns(
                columns, targets, header.rules.mappingOf(rule -> !rule.isForColumn()), !header.rules.faults.isEmpty());
    }

    private static Target target(String text, Map<String, String> targets, Header.Kind kind) {
        String key = Header.key(text);
        boolean known = targets.keySet().stream().anyMatch(key::equalsIgnoreCase);
        Optional<Role> role = known ? Optional.empty() : Role.named(key);
        return new Target(
                role.map(found -> found.nameIn(kind)).orElseGet(() -> listed(key, targets)), Header.unitIn(text));
    }

    private static String listed(String key, Map<String, String> targets) {
        return targets.keySet().stream()
                .filter(key::equalsIgnoreCase)
                .findFirst()
                .orElse(key);
    }

    static Map<String, String> targets(Header.Kind kind, ModelSpec model) {
        var targets = new LinkedHashMap<String, String>();
        for (Role role : List.of(Role.PATIENT, Role.TIME, Role.VALUE, Role.AMOUNT)) {
            targets.put(role.nameIn(kind), role.meaning);
        }
        Names.of(model.covariates()).forEach(name -> targets.put(name, "a covariate"));
        Names.of(model.observables()).forEach(name -> targets.putIfAbsent(name, "the values of this observable"));
        if (kind == Header.Kind.LONG) {
            Names.of(model.inputs()).forEach(name -> targets.putIfAbsent(name, "the amounts of this input"));
            targets.putIfAbsent("count", "the number of repeated doses");
            targets.putIfAbsent("sd", "the error of the value");
        } else {
            targets.putIfAbsent("EVID", "the kind of event");
            targets.putIfAbsent("ADDL", "the number of further doses");
        }
        if (kind == Header.Kind.NONMEM) {
            targets.putIfAbsent("MDV", "a flag: the value is missing");
            targets.putIfAbsent("CMT", "the compartment");
        }
        for (Role role : Role.values()) {
            targets.putIfAbsent(role.nameIn(kind), role.meaning);
        }
        targets.putIfAbsent("diagnosis", "the patient's diagnosis");
        targets.putIfAbsent("timeZero", "the moment from which time counts");
        return targets;
    }
}
