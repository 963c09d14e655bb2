package dev.priory.dashboard;

import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.util.ContentCachingResponseWrapper;
import org.thymeleaf.ITemplateEngine;
import org.thymeleaf.context.Context;
import tools.jackson.databind.json.JsonMapper;

/**
 * Gives a browser a page where a filter has answered with a problem document, as while the database is down. Such answers
 * never reach {@link ProblemPages}. It stands outside all of the platform's filters, and its page needs no session and no
 * other file.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 5)
class PlainProblems extends OncePerRequestFilter {
    private final ITemplateEngine templates;

    PlainProblems(ITemplateEngine templates) {
        this.templates = templates;
    }

    /** The pages' scripts read a problem document themselves, and do not ask for HTML by name. */
    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !(request.getServletPath().equals("/") || Links.isPage(request))
                || !String.valueOf(request.getHeader(HttpHeaders.ACCEPT)).contains(MediaType.TEXT_HTML_VALUE);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        var held = new ContentCachingResponseWrapper(response);
        chain.doFilter(request, held);
        if (!String.valueOf(held.getContentType()).startsWith(MediaType.APPLICATION_PROBLEM_JSON_VALUE)) {
            held.copyBodyToResponse();
            return;
        }
        ProblemDocument problem = JsonMapper.shared().readValue(held.getContentAsByteArray(), ProblemDocument.class);
        String page = templates.process(
                "plain-problem", new Context(Locale.ENGLISH, Map.of("text", Formats.sentence(problem.detail()))));
        response.setContentType("text/html;charset=UTF-8");
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        response.setHeader("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        response.getOutputStream().write(page.getBytes(StandardCharsets.UTF_8));
    }
}
