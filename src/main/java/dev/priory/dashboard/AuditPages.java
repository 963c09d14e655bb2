package dev.priory.dashboard;

import dev.priory.platform.audit.AuditEvent;
import dev.priory.platform.audit.AuditFilter;
import dev.priory.platform.audit.AuditTrail;
import dev.priory.platform.web.PageOf;
import jakarta.servlet.http.HttpServletRequest;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

@Controller
class AuditPages {
    /** Times are in UTC. */
    public record AuditForm(
            @Nullable String population,
            @Nullable String patientId,
            @Nullable String caller,
            AuditEvent.@Nullable Action action,

            @DateTimeFormat(iso = DateTimeFormat.ISO.DATE_TIME) @Nullable
            LocalDateTime from,

            @DateTimeFormat(iso = DateTimeFormat.ISO.DATE_TIME) @Nullable
            LocalDateTime to) {
        AuditFilter filter() {
            return new AuditFilter(
                    Forms.given(population),
                    Forms.given(patientId),
                    Forms.given(caller),
                    action,
                    from == null ? null : from.toInstant(ZoneOffset.UTC),
                    to == null ? null : to.toInstant(ZoneOffset.UTC));
        }
    }

    private final AuditTrail trail;

    AuditPages(AuditTrail trail) {
        this.trail = trail;
    }

    @GetMapping(Links.ROOT + "/audit")
    ModelAndView list(AuditForm form, @RequestParam(defaultValue = "0") int page, HttpServletRequest request) {
        PageOf<AuditEvent> found = trail.list(form.filter(), Pager.paging(page));
        return new ModelAndView("audit")
                .addObject("form", form)
                .addObject("events", found.items())
                .addObject("pager", Pager.of(found, request));
    }
}
