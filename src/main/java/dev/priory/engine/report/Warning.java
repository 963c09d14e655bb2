package dev.priory.engine.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something that the reader of a result must know. Programs go by the code, and the message is for people.
 *
 * @param code the name of a {@link WarningCode}, of this release or of the one that stored it
 * @param patients the ids that the message names, each in single quotes, so that they can be erased; null for none
 */
public record Warning(String code, String message, @Nullable List<String> patients) {
    public Warning(WarningCode code, String message) {
        this(code.name(), message, null);
    }

    public static Warning of(WarningCode code, String format, Object... arguments) {
        return new Warning(code, String.format(Locale.ROOT, format, arguments));
    }

    public boolean is(WarningCode kind) {
        return code.equals(kind.name());
    }

    public Warning naming(List<String> ids) {
        return new Warning(code, message, ids.isEmpty() ? null : List.copyOf(ids));
    }

    public Warning reworded(String other) {
        return new Warning(code, other, patients);
    }

    /** One warning for each code, which says how many like it there were. */
    public static List<Warning> firstOfEachCode(List<Warning> warnings) {
        return warnings.stream()
                .collect(Collectors.groupingBy(Warning::code, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(like -> like.size() == 1
                        ? like.get(0)
                        : like.get(0)
                                .reworded(like.get(0).message() + " (And " + (like.size() - 1) + " more like it.)"))
                .toList();
    }
}
