package dev.priory.platform.v1;

import dev.priory.platform.v1.Additions.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Sorts the differences between v1's spec and v2's into additions, and changes that would break a client of v1. */
final class SpecComparison {
    record Value(Field field, String name) {}

    private static final Set<String> WORDS = Set.of("description", "example", "x-extensible-enum");
    private static final Field NO_FIELD = new Field("", "");

    final List<String> breaks = new ArrayList<>();
    final Set<Field> newFields = new LinkedHashSet<>();
    final Set<Value> newValues = new LinkedHashSet<>();

    private final FrozenSpec v1;
    private final JsonNode v2;
    private final Set<String> sentByClients;
    private final Set<String> readByClients;

    SpecComparison(FrozenSpec v1, JsonNode v2) {
        this.v1 = v1;
        this.v2 = v2;
        sentByClients = v1.withParts(v1.tree().get("paths").findValues("requestBody").stream()
                .flatMap(body -> body.findParents("$ref").stream())
                .map(FrozenSpec::nameOf)
                .toArray(String[]::new));
        readByClients = v1.withParts(v1.tree().get("paths").findValues("responses").stream()
                .flatMap(responses -> responses.findValues("content").stream())
                .flatMap(content -> content.findParents("$ref").stream())
                .map(FrozenSpec::nameOf)
                .toArray(String[]::new));
        v1.tree()
                .get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, old) -> operation(
                        old,
                        v2.path("paths")
                                .path(path.replace(V1Routes.V1, V1Routes.V2))
                                .path(method),
                        old.get("operationId").asString())));
        v1.tree().at("/components/schemas").forEachEntry((name, old) -> {
            if (old.has("properties")) {
                object(old, named(name), name);
            }
        });
    }

    private void operation(JsonNode old, JsonNode now, String id) {
        if (isGone(now, id)) {
            return;
        }
        same(old.path("operationId"), now.path("operationId"), id);
        parameters(old.path("parameters"), now.path("parameters"), id);
        same(old.at("/requestBody/required"), now.at("/requestBody/required"), id + " body");
        content(old.path("requestBody"), now.path("requestBody"), id + " body");
        old.get("responses").forEachEntry((status, response) -> {
            JsonNode present = now.path("responses").path(status);
            if (!isGone(present, id + " " + status) && status.startsWith("2")) {
                content(response, present, id + " " + status);
                response.path("headers")
                        .propertyNames()
                        .forEach(name -> isGone(present.path("headers").path(name), id + " " + name));
            }
        });
        now.path("responses").propertyNames().stream()
                .filter(status ->
                        status.startsWith("2") && !old.get("responses").has(status))
                .forEach(status -> breaks.add(id + " has the new status " + status));
    }

    private void parameters(JsonNode old, JsonNode now, String id) {
        for (JsonNode parameter : old) {
            String where = id + " parameter " + parameter.get("name").asString();
            JsonNode present = withNameOf(parameter, now);
            if (!isGone(present, where)) {
                same(parameter.path("in"), present.path("in"), where);
                same(parameter.path("required"), present.path("required"), where);
                schema(parameter.get("schema"), present.path("schema"), NO_FIELD, where);
            }
        }
        for (JsonNode parameter : now) {
            if (parameter.path("required").asBoolean(false)
                    && withNameOf(parameter, old).isMissingNode()) {
                breaks.add(id + " requires the new parameter "
                        + parameter.get("name").asString());
            }
        }
    }

    private static JsonNode withNameOf(JsonNode parameter, JsonNode parameters) {
        return parameters
                .valueStream()
                .filter(other -> other.get("name").equals(parameter.get("name")))
                .findFirst()
                .orElse(parameters.path(-1));
    }

    private void content(JsonNode old, JsonNode now, String where) {
        old.path("content")
                .forEachEntry((type, body) -> schema(
                        body.get("schema"),
                        now.path("content").path(type).path("schema"),
                        NO_FIELD,
                        where + " " + type));
    }

    private void object(JsonNode old, JsonNode now, String name) {
        if (isGone(now, name)) {
            return;
        }
        Set<String> wasRequired = texts(old.path("required"));
        Set<String> isRequired = texts(now.path("required"));
        old.get("properties").forEachEntry((property, schema) -> {
            var field = new Field(name, property);
            JsonNode present = now.path("properties").path(property);
            schema(schema, present, field, field.toString());
            boolean onlyEased =
                    !isRequired.contains(property) && sentByClients.contains(name) && !readByClients.contains(name);
            if (!present.isMissingNode()
                    && !onlyEased
                    && wasRequired.contains(property) != isRequired.contains(property)) {
                breaks.add(field + " has changed in whether it is required");
            }
        });
        for (String property : now.path("properties").propertyNames()) {
            if (!old.get("properties").has(property)) {
                newFields.add(new Field(name, property));
                if (isRequired.contains(property) && sentByClients.contains(name)) {
                    breaks.add(name + " requires the new field " + property);
                }
            }
        }
    }

    private void schema(JsonNode old, JsonNode now, Field field, String where) {
        if (isGone(now, where)) {
            return;
        }
        var keywords = new HashSet<>(old.propertyNames());
        keywords.addAll(now.propertyNames());
        keywords.removeAll(WORDS);
        for (String keyword : keywords) {
            if (keyword.equals("enum") && old.has("enum")) {
                values(old, now, field, where);
            } else if (old.path(keyword).isObject()) {
                schema(old.get(keyword), now.path(keyword), field, where);
            } else {
                same(old.path(keyword), now.path(keyword), where + " " + keyword);
            }
        }
        if (old.has("$ref") && v1.resolve(old).has("enum")) {
            schema(v1.resolve(old), named(FrozenSpec.nameOf(old)), field, where);
        }
    }

    private void values(JsonNode old, JsonNode now, Field field, String where) {
        Set<String> was = texts(old.get("enum"));
        Set<String> is = texts(now.path(now.has("enum") ? "enum" : "x-extensible-enum"));
        was.stream()
                .filter(value -> !is.contains(value))
                .forEach(value -> breaks.add(where + " " + value + " is gone"));
        if (!field.equals(NO_FIELD)) {
            is.stream().filter(value -> !was.contains(value)).forEach(value -> newValues.add(new Value(field, value)));
        }
    }

    private JsonNode named(String name) {
        return v2.at("/components/schemas/" + name);
    }

    private boolean isGone(JsonNode now, String what) {
        if (now.isMissingNode()) {
            breaks.add(what + " is gone");
        }
        return now.isMissingNode();
    }

    private void same(JsonNode old, JsonNode now, String where) {
        if (!old.equals(now)) {
            breaks.add(where + " was " + old + " and is " + now);
        }
    }

    private static Set<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).collect(Collectors.toSet());
    }
}
