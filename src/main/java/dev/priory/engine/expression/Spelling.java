package dev.priory.engine.expression;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the name that a user probably meant. */
public final class Spelling {
    private static final int LISTED = 12;
    private static final int LONGEST = 80;

    private Spelling() {}

    /** For instance "unknown input 'orl'; did you mean 'oral'?". Where nothing is close, the known names are listed. */
    public static String unknown(String kind, String name, Collection<String> known) {
        String shown = name.length() > LONGEST ? name.substring(0, LONGEST) + ".." : name;
        return "unknown " + kind + " '" + shown + "'; "
                + closest(shown, known)
                        .map(match -> "did you mean '" + match + "'?")
                        .orElseGet(() -> list(known));
    }

    private static Optional<String> closest(String name, Collection<String> known) {
        int allowed = name.length() <= 3 ? 1 : Math.max(2, name.length() / 3);
        String lower = name.toLowerCase(Locale.ROOT);
        Function<String, Integer> distance =
                k -> LevenshteinDistance.getDefaultInstance().apply(lower, k.toLowerCase(Locale.ROOT));
        return known.stream().min(Comparator.comparing(distance)).filter(k -> distance.apply(k) <= allowed);
    }

    private static String list(Collection<String> known) {
        if (known.isEmpty()) {
            return "there are none";
        }
        return "known are " + known.stream().limit(LISTED).collect(Collectors.joining(", "))
                + (known.size() > LISTED ? " and " + (known.size() - LISTED) + " more" : "");
    }
}
