package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.string;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What tells which of two copies of a resource is the later: its meta, else how settled its status is, else its issue. */
public record Version(
        @Nullable Instant lastUpdated,
        @Nullable Long number,
        int stage,
        @Nullable Instant issued) {
    /** The stages of a status, of which a later one follows an earlier. They are stored as these numbers. */
    private static final int UNSETTLED = 0;

    private static final int SETTLED = 1;
    private static final int CORRECTED = 2;
    private static final int WITHDRAWN = 3;

    public static Version of(Entry entry) {
        String number = string(entry.resource(), "/meta/versionId");
        int stage = isWithdrawn(entry.status())
                ? WITHDRAWN
                : switch (entry.status()) {
                    case "amended", "corrected", "appended" -> CORRECTED;
                    case "final", "completed", "stopped" -> SETTLED;
                    default -> UNSETTLED;
                };
        return new Version(
                instant(string(entry.resource(), "/meta/lastUpdated")),
                number.matches("\\d{1,18}") ? Long.valueOf(number) : null,
                stage,
                instant(string(entry.resource(), "/issued")));
    }

    public static boolean isWithdrawn(String status) {
        return status.matches("entered-in-error|cancelled|not-done");
    }

    /** A withdrawal without meta, as a deletion is, comes just after the version that it withdraws. */
    public Version following(Version old) {
        return withdraws() && lastUpdated == null && number == null
                ? new Version(old.lastUpdated, old.number, stage, issued)
                : this;
    }

    public boolean withdraws() {
        return stage == WITHDRAWN;
    }

    public boolean isBefore(Version other) {
        return IntStream.of(
                                compare(lastUpdated, other.lastUpdated),
                                compare(number, other.number),
                                Integer.compare(stage, other.stage),
                                compare(issued, other.issued))
                        .filter(order -> order != 0)
                        .findFirst()
                        .orElse(0)
                < 0;
    }

    private static <T extends Comparable<T>> int compare(@Nullable T one, @Nullable T other) {
        return one == null || other == null ? 0 : one.compareTo(other);
    }

    private static @Nullable Instant instant(String text) {
        try {
            return text.isEmpty() ? null : OffsetDateTime.parse(text).toInstant();
        } catch (DateTimeParseException e) {
            return null;
        }
    }
}
