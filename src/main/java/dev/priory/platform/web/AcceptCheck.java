package dev.priory.platform.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Set;
import org.springframework.http.MediaType;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.accept.HeaderContentNegotiationStrategy;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;

/** Refuses a write whose answer the client would not take. Spring finds that out only after the write has been made. */
final class AcceptCheck implements HandlerInterceptor {
    private static final Set<String> ANSWERED_WRITES = Set.of("POST", "PUT", "PATCH");
    private static final MediaType ANY_JSON = new MediaType("application", "*+json");

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws HttpMediaTypeNotAcceptableException {
        // A route that declares its types has been chosen by them.
        if (!ANSWERED_WRITES.contains(request.getMethod())
                || request.getAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE) != null) {
            return true;
        }
        for (MediaType type :
                new HeaderContentNegotiationStrategy().resolveMediaTypes(new ServletWebRequest(request))) {
            if (type.includes(MediaType.APPLICATION_JSON) || ANY_JSON.includes(type)) {
                return true;
            }
        }
        throw new HttpMediaTypeNotAcceptableException(List.of(MediaType.APPLICATION_JSON));
    }
}
