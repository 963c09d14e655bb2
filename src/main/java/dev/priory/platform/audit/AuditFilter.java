package dev.priory.platform.audit;

import dev.priory.platform.web.ApiException;
import io.swagger.v3.oas.annotations.Parameter;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Which events to list. Each field that is given must match. */
public record AuditFilter(
        @Nullable String population,
        @Nullable String patientId,

        @Parameter(description = "As in the events, such as key:<the key's id>") @Nullable
        String caller,

        AuditEvent.@Nullable Action action,

        @Parameter(description = "Events at this time or later") @Nullable
        Instant from,

        @Parameter(description = "Events before this time") @Nullable
        Instant to) {

    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    /** SQL conditions, each with its one argument. */
    Map<String, Object> conditions() {
        var conditions = new LinkedHashMap<String, Object>();
        Optional.ofNullable(population).ifPresent(value -> conditions.put("population_id = ?", value));
        Optional.ofNullable(patientId).ifPresent(value -> conditions.put("patient_id = ?", value));
        Optional.ofNullable(caller).ifPresent(value -> conditions.put("caller = ?", value));
        Optional.ofNullable(action).ifPresent(value -> conditions.put("action = ?", value.name()));
        Optional.ofNullable(from).ifPresent(value -> conditions.put("occurred_at >= ?", checked("from", value)));
        Optional.ofNullable(to).ifPresent(value -> conditions.put("occurred_at < ?", checked("to", value)));
        return conditions;
    }

    private static OffsetDateTime checked(String name, Instant time) {
        if (time.isBefore(Instant.EPOCH) || time.isAfter(LATEST)) {
            throw ApiException.malformed(name, "must lie in the years 1970 to 9999");
        }
        return time.atOffset(ZoneOffset.UTC);
    }
}
