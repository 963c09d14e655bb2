package dev.priory.population;

import dev.priory.engine.report.InvalidInputException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** How a population's dated records are read. */
public record PopulationSettings(
        @Schema(description = TIME_ZONE) @Nullable String timeZone,
        @Schema(description = FHIR_BASE) @Nullable String fhirBase) {
    static final String TIME_ZONE =
            "Where dates and times without an offset are read, such as Europe/Berlin. Until it is set: UTC";
    static final String FHIR_BASE =
            "The FHIR server whose patient ids these are. It is compared, and never called. Until it is set: the first one whose records are stored";

    public @Nullable ZoneId zone() {
        return timeZone == null ? null : ZoneId.of(timeZone);
    }

    PopulationSettings checked() {
        if (timeZone != null && !ZoneId.getAvailableZoneIds().contains(timeZone)) {
            throw new InvalidInputException("timeZone", "name a time zone such as Europe/Berlin or UTC");
        }
        if (fhirBase != null && !fhirBase.matches("https?://[!-~&&[^/]][!-~]{0,500}")) {
            throw new InvalidInputException(
                    "fhirBase", "give the server's base URL, such as https://ehr.example.org/fhir");
        }
        return new PopulationSettings(timeZone, fhirBase == null ? null : fhirBase.replaceFirst("/+$", ""));
    }
}
