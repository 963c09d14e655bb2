package dev.priory.population;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Orders ids as people count: 1, 2, 10, and bed-9 before bed-10. Letter case and leading zeros only break ties. */
public final class IdOrder {
    private static final Pattern NUMBER = Pattern.compile("0*([0-9]+)");

    private IdOrder() {}

    public static List<String> sorted(Collection<String> ids) {
        return ids.stream()
                .map(id -> Map.entry(key(id), id))
                .sorted(Map.Entry.<String, String>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Each number is led by its length, so that a longer one comes later. */
    private static String key(String id) {
        return NUMBER.matcher(id.toLowerCase(Locale.ROOT))
                .replaceAll(number -> "0" + (char) ('a' + number.group(1).length()) + "$1");
    }
}
