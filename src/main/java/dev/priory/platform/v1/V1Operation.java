package dev.priory.platform.v1;

import dev.priory.platform.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import tools.jackson.databind.JsonNode;

/** One operation of the frozen spec, which a request to it is held to. */
final class V1Operation {
    private static final String ATTRIBUTE = V1Operation.class.getName();

    private final FrozenSpec spec;
    private final AnswerPruning pruning;
    private final JsonNode parameters;
    private final JsonNode bodySchema;
    private final JsonNode answerSchema;

    V1Operation(JsonNode operation, FrozenSpec spec, AnswerPruning pruning) {
        this.spec = spec;
        this.pruning = pruning;
        parameters = operation.path("parameters");
        bodySchema = operation.at("/requestBody/content/application~1json/schema");
        // An operation's successes come first, and share one schema in every media type.
        answerSchema = operation.get("responses").iterator().next().at("/content/application~1json/schema");
    }

    /** Null unless this thread's request is to v1. */
    static @Nullable V1Operation current() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        return request == null ? null : (V1Operation) request.getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
    }

    /** Checks the query, and makes this the request's {@link #current} operation. */
    void admit(HttpServletRequest request) {
        if (request.getQueryString() != null) {
            for (String name : request.getParameterMap().keySet()) {
                if (!parameters.findValuesAsString("name").contains(name)) {
                    throw ApiException.malformed(name, RequestScreening.onlyInV2("query parameter", name));
                }
            }
        }
        request.setAttribute(ATTRIBUTE, this);
    }

    void checkBody(JsonNode body) {
        RequestScreening.check(body, bodySchema, spec);
    }

    /** False for a table or a FHIR resource, whose formats are not ours. */
    boolean declaresItsAnswer() {
        return !answerSchema.isMissingNode();
    }

    JsonNode prune(JsonNode answer) throws AnswerPruning.NotExpressibleException {
        return pruning.prune(answer, answerSchema);
    }
}
