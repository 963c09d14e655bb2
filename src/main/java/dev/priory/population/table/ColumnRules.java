package dev.priory.population.table;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A mapping whose names have been looked up in one header. */
final class ColumnRules {
    /**
     * @param cell the text of the cells that the rule is for, or null where it is for the whole column
     * @param target what is read in its place, or null where it is left out
     */
    record Rule(
            String text,
            int position,
            @Nullable String cell,
            @Nullable String target) {
        boolean isForColumn() {
            return cell == null;
        }

        String parameter() {
            return target == null ? "ignore" : "map";
        }
    }

    final List<Rule> all = new ArrayList<>();
    final List<Problem> faults = new ArrayList<>();

    private final List<String> columns;

    ColumnRules(ColumnMapping mapping, Line header) {
        columns = header.cells();
        for (String text : mapping.map()) {
            int colon = text.lastIndexOf(':');
            add(text, text.substring(0, colon), Cells.trim(text.substring(colon + 1)));
        }
        mapping.ignore().forEach(text -> add(text, text, null));
    }

    private void add(String text, String source, @Nullable String target) {
        String parameter = target == null ? "ignore" : "map";
        int equals = positionsOf(source).isEmpty() ? source.indexOf('=') : -1;
        String name = equals < 0 ? source : source.substring(0, equals);
        String cell = equals < 0 ? null : Cells.trim(source.substring(equals + 1));
        List<Integer> positions = positionsOf(name);
        if (positions.isEmpty()) {
            faults.add(new Problem(
                    parameter,
                    name.contains(",")
                            ? "the file has no column '" + name + "'; give each column a " + parameter + "= of its own"
                            : Spelling.unknown("column", name, columns)));
        } else if (positions.size() > 1) {
            faults.add(new Problem(
                    parameter,
                    "several columns are called " + name + "; name one by its place, as in 'column "
                            + (positions.get(1) + 1) + "'"));
        } else if (all.stream()
                .anyMatch(rule -> rule.position() == positions.get(0) && Objects.equals(rule.cell(), cell))) {
            faults.add(new Problem(parameter, "two rules are about " + source + "; keep one"));
        } else if (cell == null && "".equals(target)) {
            faults.add(new Problem(
                    parameter, "name what to read " + name + " as, or leave it unread with ?ignore=" + name));
        } else {
            all.add(new Rule(text, positions.get(0), cell, target));
        }
    }

    /** By the whole name, else by the name without its unit, else by the place. */
    private List<Integer> positionsOf(String source) {
        String name = Cells.trim(source).toLowerCase(Locale.ROOT);
        if (name.isEmpty()) {
            return List.of();
        }
        List<Integer> found = where(i -> columns.get(i).equalsIgnoreCase(name));
        found = found.isEmpty() ? where(i -> Header.key(columns.get(i)).equals(name)) : found;
        return found.isEmpty() ? where(i -> name.equals("column " + (i + 1))) : found;
    }

    private List<Integer> where(Predicate<Integer> test) {
        return IntStream.range(0, columns.size()).boxed().filter(test).toList();
    }

    /** What a rule calls the column at this place. */
    String nameOf(int position) {
        String written = columns.get(position);
        return positionsOf(written).size() == 1 ? written : "column " + (position + 1);
    }

    @Nullable
    Rule forColumn(int position) {
        return all.stream()
                .filter(rule -> rule.isForColumn() && rule.position() == position)
                .findFirst()
                .orElse(null);
    }

    ColumnMapping mappingOf(Predicate<Rule> kept) {
        List<Rule> rules = all.stream().filter(kept).toList();
        return new ColumnMapping(
                rules.stream()
                        .filter(rule -> rule.target() != null)
                        .map(Rule::text)
                        .toList(),
                rules.stream()
                        .filter(rule -> rule.target() == null)
                        .map(Rule::text)
                        .toList());
    }
}
