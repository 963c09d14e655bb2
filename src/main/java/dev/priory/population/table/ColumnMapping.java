package dev.priory.population.table;

import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a user says of a file's columns, as it is written in a query.
 *
 * @param map {@code conc:DV} reads a column under another name, and {@code SEX=F:1} reads a cell as another text
 * @param ignore {@code DOSE} leaves a column unread, and {@code EXCLUDE=1} leaves out the rows with such a cell
 */
public record ColumnMapping(List<String> map, List<String> ignore) {
    public static final ColumnMapping NONE = new ColumnMapping(List.of(), List.of());

    public ColumnMapping {
        map = checked("map", map);
        ignore = checked("ignore", ignore);
        for (String rule : map) {
            if (rule.lastIndexOf(':') < 1) {
                throw ApiException.malformed(
                        "map", "write the file's column, a colon and the name to read it under, as in map=conc:DV");
            }
        }
    }

    private static List<String> checked(String parameter, List<String> rules) {
        if (rules.size() > Limits.COLUMNS || !rules.stream().allMatch(Text::isStorable)) {
            throw ApiException.malformed(parameter, "give at most " + Limits.COLUMNS + " rules, in plain text");
        }
        return rules.stream().distinct().toList();
    }

    boolean isEmpty() {
        return map.isEmpty() && ignore.isEmpty();
    }

    String asQuery() {
        return Stream.concat(
                        map.stream().map(rule -> "map=" + rule), ignore.stream().map(rule -> "ignore=" + rule))
                .collect(Collectors.joining("&", "?", ""));
    }
}
