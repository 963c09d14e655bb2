package dev.priory.prediction;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names in a request that may be left out where there is no choice. */
final class Choices {
    private static final int MOST_SHOWN = 10;

    private Choices() {}

    static String one(String location, String kind, @Nullable String given, Set<String> known) {
        if (given == null && known.size() == 1) {
            return known.iterator().next();
        }
        if (given == null) {
            throw new InvalidInputException(
                    location,
                    known.isEmpty()
                            ? "there is no " + kind + " to choose; add one"
                            : "is required, since there are several: "
                                    + known.stream().limit(MOST_SHOWN).collect(Collectors.joining(", "))
                                    + (known.size() > MOST_SHOWN ? " and more" : ""));
        }
        if (!known.contains(given)) {
            throw new InvalidInputException(location, Spelling.unknown(kind, given, known));
        }
        return given;
    }
}
