package dev.priory.engine.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Something that the reader of a result must know. The code is stable; the message is for people. */
public record Warning(String code, String message) {
    public static Warning of(String code, String format, Object... arguments) {
        return new Warning(code, String.format(Locale.ROOT, format, arguments));
    }

    /** One warning for each code, which says how many like it there were. */
    public static List<Warning> firstOfEachCode(List<Warning> warnings) {
        return warnings.stream()
                .collect(Collectors.groupingBy(Warning::code, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(like -> like.size() == 1
                        ? like.get(0)
                        : of(
                                like.get(0).code(),
                                "%s (And %d more like it.)",
                                like.get(0).message(),
                                like.size() - 1))
                .toList();
    }
}
