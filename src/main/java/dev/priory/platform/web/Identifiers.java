package dev.priory.platform.web;

import dev.priory.engine.report.InvalidInputException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rule for the ids that users choose for models and populations. */
public final class Identifiers {
    private static final Pattern VALID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private Identifiers() {}

    /** The id, if it is valid. */
    public static String require(String location, @Nullable String id) {
        if (id == null || !VALID.matcher(id).matches()) {
            throw new InvalidInputException(
                    location,
                    "an id is needed, of 1 to 64 letters, digits, '.', '_' or '-', that starts with a letter or a digit");
        }
        return id;
    }

    /** An id that the service made up. Text of another form names nothing, so it is a 404 like any unknown id. */
    public static UUID generated(String kind, String id) {
        try {
            return UUID.fromString(id);
        } catch (IllegalArgumentException e) {
            throw ApiException.notFound(kind, id);
        }
    }
}
