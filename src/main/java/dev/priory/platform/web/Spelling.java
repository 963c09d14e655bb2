package dev.priory.platform.web;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Helps a user who has written a name that is not known. */
public final class Spelling {
    private static final LevenshteinDistance NEAR = new LevenshteinDistance(2);
    private static final int MAX_LISTED = 20;

    private Spelling() {}

    /** The end of a message: the nearest known name or, where none is near, the known names. */
    public static String hint(String written, Collection<String> known) {
        Optional<String> nearest = known.stream()
                .filter(name -> distance(written, name) >= 0 && distance(written, name) < name.length())
                .min(Comparator.comparingInt(name -> distance(written, name)));
        if (nearest.isPresent()) {
            return "did you mean '" + nearest.get() + "'?";
        }
        if (known.isEmpty()) {
            return "there are none here";
        }
        return "use one of: " + known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (known.size() > MAX_LISTED ? ", ..." : "");
    }

    /** -1 where the names are far apart. */
    private static int distance(String a, String b) {
        return NEAR.apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
    }
}
