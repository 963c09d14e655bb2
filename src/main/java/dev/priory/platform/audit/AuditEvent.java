package dev.priory.platform.audit;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One request in the audit trail. It names what was touched, and never holds a measurement. */
public record AuditEvent(
        long id,
        Instant time,

        @Schema(description = "admin, key:<the key's id>, oidc:<subject> or cds:<issuer>")
        String caller,

        @Schema(description = "The key's name, or the user's")
        String callerName,

        Action action,

        @Schema(example = "GET /api/v2/populations/{id}/patients/{patientId}")
        String route,

        @Nullable String population,
        @Nullable String patientId,

        @Schema(description = "The id of the model, estimation, prior, prediction or key") @Nullable
        String resource,

        @Schema(description = "UNKNOWN: the request is still running, or the service stopped during it")
        Outcome outcome) {

    public enum Action {
        READ,
        CHANGE,
        PREDICT
    }

    public enum Outcome {
        SUCCEEDED,
        DENIED,
        FAILED,
        UNKNOWN
    }
}
