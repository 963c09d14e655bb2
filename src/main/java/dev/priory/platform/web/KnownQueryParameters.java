package dev.priory.platform.web;

import dev.priory.engine.expression.Spelling;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Refuses query parameters that a route does not take. Ignoring {@code ?dryrun=true} would import for real. */
final class KnownQueryParameters implements HandlerInterceptor {
    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getQueryString() != null && handler instanceof HandlerMethod method) {
            List<String> known = namesOf(method);
            request.getParameterMap().forEach((name, values) -> {
                if (!known.contains(name)) {
                    throw ApiException.malformed(name, Spelling.unknown("query parameter", name, known));
                }
                if ((values.length > 1 && !isList(method, name))
                        || Arrays.stream(values).anyMatch(value -> value.isEmpty() || !Text.isStorable(value))) {
                    throw ApiException.malformed(name, "give this query parameter one value, as " + name + "=value");
                }
            });
        }
        return true;
    }

    private static boolean isList(HandlerMethod method, String name) {
        return Arrays.stream(method.getMethod().getParameters())
                .filter(parameter -> parameter.isAnnotationPresent(ParameterObject.class))
                .flatMap(parameter -> Arrays.stream(parameter.getType().getRecordComponents()))
                .anyMatch(
                        field -> field.getName().equals(name) && field.getType().equals(List.class));
    }

    private static List<String> namesOf(HandlerMethod method) {
        var names = new ArrayList<String>();
        for (Parameter parameter : method.getMethod().getParameters()) {
            RequestParam declared = parameter.getAnnotation(RequestParam.class);
            if (declared != null) {
                names.add(Stream.of(declared.name(), declared.value(), parameter.getName())
                        .filter(name -> !name.isEmpty())
                        .findFirst()
                        .orElseThrow());
            } else if (parameter.isAnnotationPresent(ParameterObject.class)) {
                Arrays.stream(parameter.getType().getRecordComponents())
                        .map(RecordComponent::getName)
                        .forEach(names::add);
            }
        }
        return names;
    }
}
