package dev.priory.dashboard;

import dev.priory.platform.web.Failures;
import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Shows what the API would send as a problem document: as a page, or as a part for the form or panel that asked. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class ProblemPages implements HandlerExceptionResolver {
    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception e) {
        if (!Links.isPage(request) || response.isCommitted()) {
            return null;
        }
        ProblemDocument problem = e instanceof NoResourceFoundException
                ? ProblemDocument.of(HttpStatus.NOT_FOUND, "", "there is no such page")
                : Failures.problemOfRequest(e);
        response.setStatus(problem.status());
        return new ModelAndView(Redirects.isPart(request) ? "problem :: problems" : "problem", "problem", problem);
    }
}
