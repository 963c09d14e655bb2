package dev.priory.platform.v1;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.platform.web.ProblemDocument;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * Refuses the fields and enum values that only v2 takes, so that v1 stores nothing that it could not give back. The body is
 * already known to be valid for v2.
 */
final class RequestScreening {
    private final FrozenSpec spec;
    private final List<Problem> problems = new ArrayList<>();

    private RequestScreening(FrozenSpec spec) {
        this.spec = spec;
    }

    static void check(JsonNode body, JsonNode schema, FrozenSpec spec) {
        var screening = new RequestScreening(spec);
        screening.value(body, schema, "");
        InvalidInputException.throwIfAny(screening.problems);
    }

    static String onlyInV2(String kind, String name) {
        return "unknown " + kind + " '" + name + "' under " + V1Routes.V1 + "; send this request to " + V1Routes.V2;
    }

    private void value(JsonNode value, JsonNode declared, String path) {
        JsonNode schema = spec.resolve(declared);
        if (value.isString() && !FrozenSpec.allows(schema, value.asString())) {
            refuse(path, onlyInV2("value", value.asString()));
        } else if (value.isArray()) {
            for (int i = 0; i < value.size(); i++) {
                if (!value.get(i).isNumber()) {
                    value(value.get(i), schema.path("items"), path + "[" + i + "]");
                }
            }
        } else if (value.isObject()) {
            value.forEachEntry((name, field) -> field(name, field, schema, path.isEmpty() ? name : path + "." + name));
        }
    }

    private void field(String name, JsonNode value, JsonNode owner, String path) {
        if (!owner.has("properties")) {
            value(value, owner.path("additionalProperties"), path);
        } else if (owner.get("properties").has(name)) {
            value(value, owner.get("properties").get(name), path);
        } else if (!value.isNull()) {
            refuse(path, onlyInV2("field", name));
        }
    }

    private void refuse(String path, String message) {
        if (problems.size() < ProblemDocument.MAX_ERRORS) {
            problems.add(new Problem(path, message));
        }
    }
}
