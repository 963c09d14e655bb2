package dev.priory.dashboard;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.servlet.ModelAndView;

/** Sends the browser on to another page, whether it has asked for a page or htmx has for a part of one. */
public final class Redirects {
    private static final String NOTICE = "notice";

    private Redirects() {}

    public static boolean isPart(HttpServletRequest request) {
        return request.getHeader("HX-Request") != null;
    }

    public static ModelAndView goTo(String path) {
        return new ModelAndView((model, request, response) -> send(path, request, response));
    }

    /** The next page shows the notice. It is kept in the session meanwhile, so it must name no patient. */
    public static ModelAndView goTo(String path, String notice) {
        return new ModelAndView((model, request, response) -> {
            request.getSession().setAttribute(NOTICE, notice);
            send(path, request, response);
        });
    }

    /** The address stays relative, so that it also holds behind a proxy. */
    public static void send(String path, HttpServletRequest request, HttpServletResponse response) {
        response.setStatus((isPart(request) ? HttpStatus.NO_CONTENT : HttpStatus.SEE_OTHER).value());
        response.setHeader(isPart(request) ? "HX-Redirect" : HttpHeaders.LOCATION, path);
    }

    static @Nullable Object takeNotice(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        Object notice = session == null ? null : session.getAttribute(NOTICE);
        if (session != null && notice != null) {
            session.removeAttribute(NOTICE);
        }
        return notice;
    }
}
