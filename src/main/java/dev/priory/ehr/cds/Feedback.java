package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.ForeignJson;
import dev.priory.platform.web.ApiException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a clinician did with a card. */
@Schema(name = "CardFeedback")
record Feedback(
        UUID card,

        @Schema(allowableValues = {"accepted", "overridden"})
        String outcome,

        @Schema(description = "The reason for an override, as system|code") @Nullable
        String reason,

        @Nullable String userComment,
        Instant outcomeTimestamp) {
    private static final int MAX_ITEMS = 1000;

    static List<Feedback> allOf(JsonNode body) {
        List<JsonNode> items = ForeignJson.list(body, "/feedback");
        if (items.isEmpty() || items.size() > MAX_ITEMS) {
            throw ApiException.malformed("feedback", "a list of 1 to " + MAX_ITEMS + " items is required");
        }
        // Another service's card may have an id of any form. A batch of nothing else is refused below.
        boolean anyOurs = items.stream().anyMatch(Feedback::hasUuid);
        return IntStream.range(0, items.size())
                .filter(i -> !anyOurs || hasUuid(items.get(i)))
                .mapToObj(i -> of(items.get(i), "feedback[" + i + "]."))
                .toList();
    }

    private static boolean hasUuid(JsonNode item) {
        return string(item, "/card").matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    }

    /** The specification writes overrideReason. Epic writes overrideReasons, as an object or a list. */
    private static JsonNode overrideOf(JsonNode item) {
        JsonNode override = item.path(item.has("overrideReason") ? "overrideReason" : "overrideReasons");
        return override.isArray() ? override.path(0) : override;
    }

    private static Feedback of(JsonNode item, String at) {
        String outcome = string(item, "/outcome");
        if (!hasUuid(item)) {
            throw ApiException.malformed(at + "card", "the uuid of a card is required");
        }
        if (!outcome.matches("accepted|overridden")) {
            throw ApiException.malformed(at + "outcome", "write accepted or overridden");
        }
        JsonNode override = overrideOf(item);
        JsonNode reason = override.has("reason") ? override.get("reason") : override;
        String code = string(reason, "/code");
        String comment = string(override, "/userComment");
        return new Feedback(
                UUID.fromString(string(item, "/card")),
                outcome,
                code.isEmpty() ? null : string(reason, "/system") + "|" + code,
                comment.isEmpty() ? null : comment,
                instant(string(item, "/outcomeTimestamp"), at));
    }

    private static Instant instant(String text, String at) {
        try {
            return OffsetDateTime.parse(text.matches("\\d{4}-.*") ? text : "").toInstant();
        } catch (DateTimeException e) {
            throw ApiException.malformed(at + "outcomeTimestamp", "a time such as 2026-03-02T08:00:00Z is required");
        }
    }
}
