package dev.priory.dashboard.session;

import dev.priory.dashboard.Formats;
import dev.priory.dashboard.Links;
import dev.priory.dashboard.Redirects;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.audit.AuditEvent;
import dev.priory.platform.audit.AuditTrail;
import dev.priory.platform.security.Caller;
import dev.priory.platform.security.Callers;
import dev.priory.platform.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.UriUtils;

@Controller
class SignInPages {
    static final String PATH = Links.ROOT + "/sign-in";

    /** A page of the dashboard, and so never an address that leads to another site. */
    private static final Pattern PAGE =
            Pattern.compile(Links.ROOT + "(?!.*(?i:/(\\.|%2e){1,2}(/|\\?|#|$)))/(?!sign-)[!-~&&[^\\\\]]{1,4000}");

    private final Callers callers;
    private final CodeFlow issuer;
    private final Sessions sessions;
    private final Cookies cookies;
    private final AuditTrail trail;

    SignInPages(Callers callers, CodeFlow issuer, Sessions sessions, Cookies cookies, AuditTrail trail) {
        this.issuer = issuer;
        this.callers = callers;
        this.sessions = sessions;
        this.cookies = cookies;
        this.trail = trail;
    }

    static String returningTo(String next) {
        return PAGE.matcher(next).matches() ? PATH + "?next=" + UriUtils.encode(next, StandardCharsets.UTF_8) : PATH;
    }

    private static String safe(String next) {
        return PAGE.matcher(next).matches() ? next : Links.ROOT;
    }

    @GetMapping({"/", Links.ROOT + "/"})
    ModelAndView root() {
        return Redirects.goTo(Links.ROOT);
    }

    @GetMapping(PATH)
    ModelAndView show(
            @RequestParam(defaultValue = "") String next, HttpServletRequest request, HttpServletResponse response) {
        if (request.getAttribute("caller") != null) {
            return Redirects.goTo(safe(next));
        }
        String failure = request.getParameter("stale") == null
                ? null
                : "That form had expired, or the browser keeps no cookies for this address. Try again.";
        return form(next, failure, request, response);
    }

    @PostMapping(PATH)
    ModelAndView signIn(
            @RequestParam(defaultValue = "") String key,
            @RequestParam(defaultValue = "") String next,
            HttpServletRequest request,
            HttpServletResponse response) {
        Caller caller = callers.ofKey(key.strip()).orElse(null);
        if (caller == null) {
            response.setStatus(HttpStatus.FORBIDDEN.value());
            return form(next, "This key is not known, or has been revoked.", request, response);
        }
        enter(caller, "POST " + PATH);
        sessions.beginWithKey(caller, request, response);
        return Redirects.goTo(safe(next));
    }

    /** A link and not a form, since the content security policy lets no form lead to another site. */
    @GetMapping(PATH + "/oidc")
    ModelAndView askIssuer(
            @RequestParam(defaultValue = "") String next, HttpServletRequest request, HttpServletResponse response) {
        try {
            return Redirects.goTo(issuer.begin(safe(next), request));
        } catch (ApiException e) {
            return refuse(e, next, request, response);
        }
    }

    @GetMapping(CodeFlow.CALLBACK)
    ModelAndView hearIssuer(HttpServletRequest request, HttpServletResponse response) {
        String next = issuer.next(request);
        try {
            Caller caller = issuer.finish(request);
            enter(caller, "GET " + CodeFlow.CALLBACK);
            sessions.beginWithIssuer(caller, request, response);
            return Redirects.goTo(safe(next));
        } catch (ApiException e) {
            return refuse(e, next, request, response);
        }
    }

    private ModelAndView refuse(ApiException e, String next, HttpServletRequest request, HttpServletResponse response) {
        response.setStatus(e.problem().status());
        return form(next, Formats.sentence(e.getMessage() + "."), request, response);
    }

    @PostMapping(Links.ROOT + "/sign-out")
    ModelAndView signOut(HttpServletRequest request) {
        sessions.end(request);
        return Redirects.goTo(PATH);
    }

    private void enter(Caller caller, String route) {
        trail.record(
                new AuditContext(caller.id(), caller.name(), AuditEvent.Action.READ, route),
                AuditEvent.Outcome.SUCCEEDED);
    }

    private ModelAndView form(
            String next, @Nullable String failure, HttpServletRequest request, HttpServletResponse response) {
        if (cookies.secret(request).isEmpty()) {
            cookies.newSecret(request, response);
        }
        return new ModelAndView("sign-in")
                .addObject("next", safe(next))
                .addObject("oidc", issuer.isConfigured())
                .addObject("failure", failure);
    }
}
