package dev.priory.dashboard;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.security.ApiKey;
import dev.priory.platform.security.ApiKeys;
import dev.priory.platform.security.NewApiKey;
import dev.priory.platform.security.Role;
import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.population.Populations;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

@Controller
@RequestMapping(Links.ROOT + "/keys")
class KeyPages {
    private final ApiKeys keys;
    private final Populations populations;

    KeyPages(ApiKeys keys, Populations populations) {
        this.keys = keys;
        this.populations = populations;
    }

    @GetMapping
    ModelAndView list(@RequestParam(defaultValue = "0") int page, HttpServletRequest request) {
        PageOf<ApiKey> found = keys.list(Pager.paging(page));
        return new ModelAndView("keys")
                .addObject("keys", found.items())
                .addObject("populations", populations.modelIds().keySet())
                .addObject("pager", Pager.of(found, request));
    }

    /** The secret is in this answer alone, and never in an address or the session. */
    @PostMapping
    ModelAndView create(
            @RequestParam(defaultValue = "") String name,
            @RequestParam Role role,
            @RequestParam(defaultValue = "false") boolean all,
            @RequestParam(name = "population", defaultValue = "") List<String> chosen,
            HttpServletRequest request) {
        if (all != chosen.isEmpty()) {
            throw new InvalidInputException("", "tick either all populations or some of them");
        }
        ApiKey key = keys.create(new NewApiKey(name.strip(), role, all ? null : chosen));
        AuditContext.current().ifPresent(visit -> visit.resource(key.id()));
        return list(0, request).addObject("made", key);
    }

    @PostMapping("/{id}/revoke")
    ModelAndView revoke(@PathVariable String id) {
        keys.revoke(Identifiers.generated("key", id));
        return Redirects.goTo(Links.to("keys"), "The key is revoked, and its sessions have ended.");
    }
}
