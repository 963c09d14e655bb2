package dev.priory.contract;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The spec that the shared service serves. */
final class Spec {
    static final JsonNode TREE =
            TestService.api().send(TestService.api().anonymous("/v3/api-docs")).expect(200);

    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDialect(Dialects.getOpenApi30());
    private static final Map<JsonNode, Schema> COMPILED = new ConcurrentHashMap<>();

    private Spec() {}

    /** {@code path} is below {@code /api/v1}. */
    record Operation(String method, String path, JsonNode node) {
        String id() {
            return node.get("operationId").asString();
        }

        /** Each media type of the request's body, with its schema and example. */
        JsonNode bodies() {
            return node.at("/requestBody/content");
        }

        /** How a reply departs from what is documented. */
        List<String> departures(Api.Reply reply) {
            JsonNode response = resolve(node.at("/responses/" + reply.status()));
            if (response.isMissingNode() || reply.status() >= 500) {
                return List.of("the status");
            }
            if (!response.has("content")) {
                return reply.text().isEmpty() ? List.of() : List.of("a body");
            }
            String type = reply.header("Content-Type").split(";", -1)[0];
            JsonNode body = response.get("content").get(type);
            if (body == null) {
                return List.of("the type " + type);
            }
            return type.endsWith("json")
                    ? violations(body.get("schema"), JsonMapper.shared().readTree(reply.text()))
                    : List.of();
        }

        @Override
        public String toString() {
            return id();
        }
    }

    static List<Operation> operations() {
        var operations = new ArrayList<Operation>();
        TREE.get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, node) -> operations.add(
                        new Operation(method.toUpperCase(Locale.ROOT), path.substring("/api/v1".length()), node))));
        return operations;
    }

    static JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? TREE.at(node.get("$ref").asString().substring(1)) : node;
    }

    /** A field that the spec does not name is a violation too: some generated clients refuse it. */
    static List<String> violations(JsonNode schema, JsonNode value) {
        return COMPILED.computeIfAbsent(schema, Spec::compile).validate(value).stream()
                .map(Object::toString)
                .toList();
    }

    private static Schema compile(JsonNode schema) {
        var whole = (ObjectNode) schema.deepCopy();
        JsonNode named = TREE.at("/components/schemas").deepCopy();
        named.valueStream()
                .filter(one -> one.has("properties"))
                .forEach(one -> ((ObjectNode) one).put("additionalProperties", false));
        whole.putObject("components").set("schemas", named);
        return REGISTRY.getSchema(whole);
    }
}
