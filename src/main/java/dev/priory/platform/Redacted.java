package dev.priory.platform;

import java.sql.SQLException;

/** An exception's types and stack traces without its messages, which may quote a patient's data. It is made to be logged. */
public final class Redacted extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_CAUSES = 10;

    private Redacted(Throwable original, int depth) {
        super(
                original.getClass().getName()
                        + (original instanceof SQLException sql ? ", SQL state " + sql.getSQLState() : ""),
                original.getCause() == null || depth == MAX_CAUSES
                        ? null
                        : new Redacted(original.getCause(), depth + 1));
        setStackTrace(original.getStackTrace());
    }

    public static Redacted of(Throwable original) {
        return new Redacted(original, 0);
    }
}
