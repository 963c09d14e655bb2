package dev.priory.platform.v1;

import dev.priory.platform.audit.AuditOutcomes;
import dev.priory.platform.v1.AnswerPruning.NotExpressibleException;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.ProblemDocument;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLFactory;
import tools.jackson.dataformat.yaml.YAMLMapper;

/**
 * Turns a handler's answer into that of v1. It runs before the audit trail is written, so that a refused read is entered as
 * failed. A problem document passes as it is: filters write those too, so it must keep v1's shape under every version.
 */
@ControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
class V1Answers implements ResponseBodyAdvice<Object> {
    private static final List<String> LINKING_HEADERS = List.of(HttpHeaders.LOCATION, HttpHeaders.LINK);

    /** Reads only what the service has written, so it needs no limit on size. */
    private static final YAMLMapper YAML = YAMLMapper.builder(YAMLFactory.builder()
                    .loadSettings(LoadSettings.builder()
                            .setCodePointLimit(Integer.MAX_VALUE)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private final JsonMapper json;
    private final AuditOutcomes audit;

    V1Answers(JsonMapper json, AuditOutcomes audit) {
        this.json = json;
        this.audit = audit;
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
        V1Operation operation = V1Operation.current();
        if (operation == null || body instanceof ProblemDocument) {
            return body;
        }
        try {
            Object answer = body == null || !operation.declaresItsAnswer() ? body : pruned(body, operation);
            pointToV1(response.getHeaders());
            return answer;
        } catch (NotExpressibleException e) {
            throw conflict(e, request, response);
        }
    }

    private Object pruned(Object body, V1Operation operation) throws NotExpressibleException {
        if (body instanceof byte[] yaml) {
            JsonNode whole = YAML.readTree(yaml);
            JsonNode pruned = operation.prune(whole);
            // Writing it anew loses the layout that it has for people.
            return pruned.equals(whole) ? yaml : YAML.writeValueAsBytes(pruned);
        }
        return operation.prune(json.valueToTree(body));
    }

    private static void pointToV1(HttpHeaders headers) {
        for (String name : LINKING_HEADERS) {
            List<String> links = headers.get(name);
            if (links != null) {
                headers.put(
                        name,
                        links.stream()
                                .map(link -> link.replaceAll("(^|<)" + V1Routes.V2, "$1" + V1Routes.V1))
                                .toList());
            }
        }
    }

    private ApiException conflict(NotExpressibleException e, ServerHttpRequest request, ServerHttpResponse response) {
        String reason = V1Routes.V1 + " lacks " + e.getMessage() + ", which this answer needs; ";
        if (request.getMethod().equals(HttpMethod.GET) || request.getMethod().equals(HttpMethod.HEAD)) {
            return ApiException.conflict("", reason + "read it under " + V1Routes.V2);
        }
        // The handler's work stands, and the trail must say so.
        audit.finish(response);
        String made = response.getHeaders().getFirst(HttpHeaders.LOCATION);
        return ApiException.conflict(
                "",
                reason + "the request was carried out, and "
                        + (made == null ? V1Routes.V2 + " gives its answer" : "its result is at " + made));
    }
}
