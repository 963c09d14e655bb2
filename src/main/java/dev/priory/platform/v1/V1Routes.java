package dev.priory.platform.v1;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/**
 * Sends each operation of the frozen spec to its v2 handler, through the same interceptors. The path is not rewritten, so the
 * audit trail, the log and the metrics name the route that was called.
 */
@Component
class V1Routes implements HandlerMapping, Ordered {
    static final String V1 = "/api/v1";
    static final String V2 = "/api/v2";

    /** Apart from the controllers' own mapping and asked after it, so that a request to v2 has no more patterns to try. */
    private final RequestMappingHandlerMapping routes = new RequestMappingHandlerMapping();

    private final Map<String, V1Operation> operations = new HashMap<>();
    private final RequestMappingHandlerMapping controllers;

    @Autowired
    V1Routes(
            @Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping controllers,
            ApplicationContext context) {
        this(controllers, context, FrozenSpec.load(), Additions.readTable());
    }

    V1Routes(
            RequestMappingHandlerMapping controllers, ApplicationContext context, FrozenSpec spec, JsonNode additions) {
        this.controllers = controllers;
        routes.setInterceptors((Object[]) Objects.requireNonNull(controllers.getAdaptedInterceptors()));
        routes.setInterceptors(new Admission());
        routes.setApplicationContext(context);
        var pruning = new AnswerPruning(spec, new Additions(spec, additions));
        controllers.getHandlerMethods().forEach((mapping, handler) -> mirror(mapping, handler, spec, pruning));
    }

    private void mirror(RequestMappingInfo mapping, HandlerMethod handler, FrozenSpec spec, AnswerPruning pruning) {
        for (String pattern : mapping.getPatternValues()) {
            for (RequestMethod method : mapping.getMethodsCondition().getMethods()) {
                String path = pattern.replace(V2, V1);
                JsonNode operation = spec.operation(method.name(), path);
                if (!operation.isMissingNode()) {
                    operations.put(method + " " + path, new V1Operation(operation, spec, pruning));
                    RequestMappingInfo mirrored = mapping.mutate()
                            .options(controllers.getBuilderConfiguration())
                            .paths(path)
                            .methods(method)
                            .build();
                    routes.registerMapping(mirrored, handler.getBean(), handler.getMethod());
                }
            }
        }
    }

    @Override
    public @Nullable HandlerExecutionChain getHandler(HttpServletRequest request) throws Exception {
        return routes.getHandler(request);
    }

    @Override
    public boolean usesPathPatterns() {
        return routes.usesPathPatterns();
    }

    @Override
    public int getOrder() {
        return controllers.getOrder() + 1;
    }

    /** The last interceptor, so that a caller who may not use the route learns nothing else of it. */
    private final class Admission implements HandlerInterceptor {
        @Override
        public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
            String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
            String route = method + " " + request.getAttribute(BEST_MATCHING_PATTERN_ATTRIBUTE);
            Objects.requireNonNull(operations.get(route), route).admit(request);
            return true;
        }
    }
}
