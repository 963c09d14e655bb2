package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.fhir.read.Entries;
import dev.priory.platform.web.ApiException;
import java.util.List;
import org.springframework.http.HttpStatus;
import tools.jackson.databind.JsonNode;

/** What we read of a call. Its access token is never read, and its server's address is only compared. */
record HookCall(String patientId, String fhirServer, Entries entries) {

    static HookCall of(JsonNode call, HookService service) {
        for (String field : List.of("hook", "hookInstance", "context.userId", "context.patientId")) {
            if (string(call, "/" + field.replace('.', '/')).isEmpty()) {
                throw ApiException.malformed(field, "a text is required");
            }
        }
        if (!string(call, "/hook").equals(service.hook())) {
            throw ApiException.malformed("hook", "this service answers only " + service.hook());
        }
        var entries = new Entries();
        for (String key : service.prefetch().keySet()) {
            JsonNode value = call.path("prefetch").path(key);
            if (value.isMissingNode() || string(value, "/resourceType").equals("OperationOutcome")) {
                throw new ApiException(
                        HttpStatus.PRECONDITION_FAILED,
                        "prefetch." + key,
                        "this query's result is needed, or null if it found nothing: the service fetches nothing itself");
            }
            if (!value.isNull() && !string(value, "/resourceType").equals("Bundle")) {
                throw ApiException.malformed("prefetch." + key, "a search gives a Bundle, or null");
            }
            if (!value.isNull()) {
                entries.add("prefetch." + key, "", value);
            }
        }
        return new HookCall(
                string(call, "/context/patientId"),
                string(call, "/fhirServer").replaceFirst("(?<!/)/++$", ""),
                entries);
    }
}
