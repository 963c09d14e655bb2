package dev.priory.platform.v1;

import dev.priory.platform.v1.Additions.Field;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Cuts an answer down to what the frozen spec declares. Inside this class, null stands for a value that is left out. An
 * object that loses a required field is left out in turn, up to the nearest list, map or optional field.
 */
final class AnswerPruning {
    /** The answer holds something without which it would mean something else. */
    static final class NotExpressibleException extends Exception {
        private static final long serialVersionUID = 1L;

        NotExpressibleException(String what) {
            super(what, null, false, false);
        }
    }

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private final FrozenSpec spec;
    private final Additions additions;

    AnswerPruning(FrozenSpec spec, Additions additions) {
        this.spec = spec;
        this.additions = additions;
    }

    JsonNode prune(JsonNode answer, JsonNode schema) throws NotExpressibleException {
        JsonNode pruned = value(answer, schema, new Field("", ""));
        if (pruned == null) {
            throw new NotExpressibleException("this kind of " + FrozenSpec.nameOf(schema));
        }
        return pruned;
    }

    private @Nullable JsonNode value(JsonNode value, JsonNode declared, Field field) throws NotExpressibleException {
        JsonNode schema = spec.resolve(declared);
        if (value.isString()) {
            return text(value.asString(), schema, field);
        }
        if (value.isArray()) {
            return list(value, schema.path("items"), field);
        }
        if (!value.isObject()) {
            return value;
        }
        return schema.has("properties")
                ? object(value, schema, FrozenSpec.nameOf(declared))
                : map(value, schema.path("additionalProperties"), field);
    }

    private @Nullable JsonNode text(String text, JsonNode schema, Field field) throws NotExpressibleException {
        String decision = additions.decisionOn(field, text).orElse(null);
        if (decision == null && FrozenSpec.allows(schema, text)) {
            return NODES.stringNode(text);
        }
        if (decision == null || decision.equals(Additions.REFUSE)) {
            throw new NotExpressibleException("the value " + text + " of " + field);
        }
        return decision.equals(Additions.DROP) ? null : NODES.stringNode(decision);
    }

    private JsonNode list(JsonNode list, JsonNode itemSchema, Field field) throws NotExpressibleException {
        ArrayNode pruned = NODES.arrayNode(list.size());
        for (JsonNode item : list) {
            JsonNode kept = value(item, itemSchema, field);
            if (kept != null) {
                pruned.add(kept);
            }
        }
        return pruned;
    }

    /** Its keys are data, such as the names of a model's parameters. */
    private JsonNode map(JsonNode map, JsonNode valueSchema, Field field) throws NotExpressibleException {
        ObjectNode pruned = NODES.objectNode();
        for (var entry : map.properties()) {
            JsonNode kept = value(entry.getValue(), valueSchema, field);
            if (kept != null) {
                pruned.set(entry.getKey(), kept);
            }
        }
        return pruned;
    }

    private @Nullable JsonNode object(JsonNode object, JsonNode schema, String name) throws NotExpressibleException {
        ObjectNode pruned = NODES.objectNode();
        Field refused = null;
        for (var entry : object.properties()) {
            var field = new Field(name, entry.getKey());
            JsonNode declared = schema.get("properties").get(field.name());
            if (declared == null) {
                if (!saysNothing(entry.getValue()) && additions.hides(field)) {
                    return null;
                }
                if (!saysNothing(entry.getValue()) && !additions.mayDrop(field)) {
                    refused = field;
                }
                continue;
            }
            JsonNode kept = value(entry.getValue(), declared, field);
            if (kept != null) {
                pruned.set(field.name(), kept);
            } else if (schema.path("required").valueStream().anyMatch(NODES.stringNode(field.name())::equals)) {
                return null;
            }
        }
        // Only now, since an object that is left out whole cannot be misread.
        if (refused != null) {
            throw new NotExpressibleException("the field " + refused);
        }
        return pruned;
    }

    /** Generated Java clients send an empty list or map for one that was never set. */
    private static boolean saysNothing(JsonNode value) {
        return value.isNull() || (value.isContainer() && value.isEmpty());
    }
}
