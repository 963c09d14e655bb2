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

/** The specs that the shared service serves. */
final class Spec {
    static final JsonNode TREE = closed("/v3/api-docs/v2");
    static final JsonNode V1 = closed("/v3/api-docs");

    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDialect(Dialects.getOpenApi30());
    private static final Map<String, Schema> COMPILED = new ConcurrentHashMap<>();

    private Spec() {}

    /** {@code path} is below the prefix of the version whose {@code spec} has the operation. */
    record Operation(String method, String path, JsonNode node, JsonNode spec) {
        Api api() {
            return spec.at("/info/version").asString().equals("1")
                    ? TestService.api().v1()
                    : TestService.api();
        }

        String id() {
            return node.get("operationId").asString();
        }

        /** Each media type of the request's body, with its schema and example. */
        JsonNode bodies() {
            return node.at("/requestBody/content");
        }

        /** How a reply departs from what is documented. */
        List<String> departures(Api.Reply reply) {
            JsonNode response = resolve(spec, node.at("/responses/" + reply.status()));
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
                    ? violations(spec, body.get("schema"), JsonMapper.shared().readTree(reply.text()))
                    : List.of();
        }

        @Override
        public String toString() {
            return api().prefix() + " " + id();
        }
    }

    static List<Operation> operations() {
        return operationsOf(TREE);
    }

    static List<Operation> operationsOfV1() {
        return operationsOf(V1);
    }

    private static List<Operation> operationsOf(JsonNode spec) {
        var operations = new ArrayList<Operation>();
        spec.get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, node) -> operations.add(new Operation(
                        method.toUpperCase(Locale.ROOT), path.replaceFirst("/api/v\\d", ""), node, spec))));
        return operations;
    }

    static JsonNode resolve(JsonNode node) {
        return resolve(TREE, node);
    }

    private static JsonNode resolve(JsonNode spec, JsonNode node) {
        return node.has("$ref") ? spec.at(node.get("$ref").asString().substring(1)) : node;
    }

    static List<String> violations(JsonNode spec, JsonNode schema, JsonNode value) {
        return COMPILED
                .computeIfAbsent(spec.at("/info/version") + schema.toString(), key -> compile(spec, schema))
                .validate(value)
                .stream()
                .map(Object::toString)
                .toList();
    }

    private static Schema compile(JsonNode spec, JsonNode schema) {
        var whole = (ObjectNode) schema.deepCopy();
        whole.putObject("components").set("schemas", spec.at("/components/schemas"));
        return REGISTRY.getSchema(whole);
    }

    /** A spec is open only to what later releases add. Today's answers may hold no field or enum value that it does not name. */
    private static JsonNode closed(String address) {
        JsonNode spec =
                TestService.api().send(TestService.api().anonymous(address)).expect(200);
        JsonNode named = spec.at("/components/schemas");
        named.valueStream()
                .filter(one -> one.has("properties"))
                .forEach(one -> ((ObjectNode) one).put("additionalProperties", false));
        named.findParents("x-extensible-enum")
                .forEach(one -> ((ObjectNode) one).set("enum", one.get("x-extensible-enum")));
        return spec;
    }
}
