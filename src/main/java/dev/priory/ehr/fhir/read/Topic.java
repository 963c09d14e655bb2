package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.string;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What can be told of a resource even where its value cannot be read.
 *
 * @param date the latest time that it may be about; null where it has none
 * @param therapy whether it shows that the patient is treated: a dose of the model's drug, or a level
 */
public record Topic(@Nullable Instant date, boolean therapy) {
    public static final Topic UNKNOWN = new Topic(null, true);

    private static final List<String> DATES = List.of(
            "/effectiveDateTime", "/effectiveInstant", "/effectivePeriod/end", "/effectivePeriod/start", "/issued");

    public boolean isBefore(Instant time) {
        return date != null && date.isBefore(time);
    }

    static @Nullable Instant dateOf(Entry entry, ZoneId zone) {
        return firstDate(entry.resource(), DATES, zone);
    }

    /** The first of these JSON pointers that has a date. A month or a year counts as its last day. */
    static @Nullable Instant firstDate(JsonNode node, List<String> pointers, ZoneId zone) {
        return pointers.stream()
                .flatMap(pointer -> instant(string(node, pointer), zone).stream())
                .findFirst()
                .orElse(null);
    }

    private static Optional<Instant> instant(String text, ZoneId zone) {
        if (!text.matches("\\d{4}(-.*)?")) {
            return Optional.empty();
        }
        try {
            if (text.matches(".*T.*(Z|[-+]\\d\\d:\\d\\d)")) {
                return Optional.of(OffsetDateTime.parse(text).toInstant());
            }
            LocalDate day = text.length() >= 10
                    ? LocalDate.parse(text.substring(0, 10))
                    : YearMonth.parse(text.length() == 4 ? text + "-12" : text).atEndOfMonth();
            return Optional.of(day.atStartOfDay(zone).toInstant());
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
