package dev.priory.platform.audit;

import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Audit")
class AuditController {
    private final AuditTrail trail;

    AuditController(AuditTrail trail) {
        this.trail = trail;
    }

    @GetMapping("/api/v2/audit-events")
    @Operation(summary = "List who changed, read or predicted what, newest first")
    PageOf<AuditEvent> listAuditEvents(@ParameterObject AuditFilter filter, @ParameterObject Paging paging) {
        return trail.list(filter, paging);
    }
}
