package dev.priory.platform.audit;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Records a visit's outcome at the last moment before the answer is written, whichever way a handler answers. */
@ControllerAdvice
public class AuditOutcomes implements ResponseBodyAdvice<Object>, HandlerInterceptor, WebMvcConfigurer {
    private final AuditTrail trail;

    AuditOutcomes(AuditTrail trail) {
        this.trail = trail;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).order(Ordered.HIGHEST_PRECEDENCE);
    }

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returnType,
            MediaType type,
            Class<? extends HttpMessageConverter<?>> converter,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        finish(response);
        return body;
    }

    /** Enters the current request with the status and the {@code Location} that its answer has now. */
    public void finish(ServerHttpResponse response) {
        AuditContext.current().ifPresent(visit -> {
            String created = response.getHeaders().getFirst(HttpHeaders.LOCATION);
            if (created != null) {
                String id = created.substring(created.lastIndexOf('/') + 1);
                if (created.endsWith("/populations/" + id)) {
                    visit.population(id);
                } else {
                    visit.resource(id);
                }
            }
            trail.finish(
                    visit,
                    ((ServletServerHttpResponse) response).getServletResponse().getStatus());
        });
    }

    @Override
    public void postHandle(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable ModelAndView view) {
        AuditContext.current().ifPresent(visit -> trail.finish(visit, response.getStatus()));
    }

    @Override
    public void afterCompletion(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable Exception failure) {
        AuditContext.current().ifPresent(visit -> trail.finish(visit, HttpStatus.INTERNAL_SERVER_ERROR.value()));
    }
}
