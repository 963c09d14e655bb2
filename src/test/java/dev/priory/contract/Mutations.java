package dev.priory.contract;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.util.RawValue;

/** Spoils valid input. A change to a JSON body follows its schema, so it also reaches the fields that the example leaves out. */
final class Mutations {
    static final List<String> TEXTS = List.of(
            "",
            " ",
            "\0",
            "a\r\nb",
            "\uD83D\uDE00\u202E\u00E9",
            "'; --",
            "%s%n{0}${x}\\",
            "../..",
            "=1+1",
            "-1",
            "0",
            "NaN",
            "1e999",
            "1e308",
            "2147483647",
            "99999999999999999999",
            "true",
            "x".repeat(300),
            "9".repeat(5000),
            "0-0-0-0-0",
            "00000000-0000-0000-0000-000000000000",
            "0000-01-01T00:00:00+18:00",
            "9999-12-31T23:59:59-18:00",
            "+999999999-12-31T23:59:59Z",
            "-999999999-01-01T00:00:00Z",
            "2026-02-30",
            "1/0",
            "log(-1)",
            "exp(1e9 * t)",
            "(".repeat(2000),
            "peak(level, -1e308, 1e308) > 0",
            "10*999.mg/L",
            "mg/0",
            "UTF-32",
            "ISO-2022-CN");

    private static final List<String> NUMBERS = List.of(
            "0",
            "-0.0",
            "-1",
            "0.5",
            "4.9e-324",
            "1e-300",
            "1e9",
            "1e154",
            "1.7976931348623157e308",
            "-1.7976931348623157e308",
            "1e999",
            "2147483647",
            "-2147483648",
            "9223372036854775807",
            "-9223372036854775808",
            "9".repeat(400));

    private static final List<String> SHAPES = List.of(
            "null",
            "true",
            "7",
            "\"7\"",
            "[]",
            "{}",
            "[null]",
            "[[]]",
            "{\"\": null}",
            "{\"\\u0000\": 1}",
            "\"\\ud800\"",
            "[".repeat(2000) + "]".repeat(2000));

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private final SplittableRandom random;

    Mutations(long seed) {
        random = new SplittableRandom(seed);
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A copy with one change, at any depth. {@code schema} may be missing. */
    JsonNode of(JsonNode value, JsonNode schema) {
        JsonNode type = Spec.resolve(schema);
        String kind = type.path("type").asString(value.getNodeType().name().toLowerCase(Locale.ROOT));
        if (random.nextInt(14) == 0) {
            return raw(oneOf(SHAPES));
        }
        return switch (kind) {
            case "object" -> ofObject(value.isObject() ? (ObjectNode) value.deepCopy() : NODES.objectNode(), type);
            case "array" ->
                ofArray(value.isArray() ? (ArrayNode) value.deepCopy() : NODES.arrayNode(), type.path("items"));
            case "number", "integer" -> raw(oneOf(NUMBERS));
            case "boolean" -> NODES.booleanNode(true);
            default ->
                type.has("enum") && random.nextBoolean()
                        ? oneOf(List.copyOf(type.get("enum").values()))
                        : NODES.stringNode(oneOf(TEXTS));
        };
    }

    private JsonNode ofObject(ObjectNode object, JsonNode type) {
        var names = new ArrayList<>(object.propertyNames());
        names.addAll(type.path("properties").propertyNames());
        String name = names.isEmpty() || random.nextInt(20) == 0 ? oneOf(TEXTS) : oneOf(names);
        if (random.nextInt(20) == 0) {
            return object.without(name);
        }
        JsonNode field = type.has("properties") ? type.get("properties").path(name) : type.path("additionalProperties");
        return object.set(name, of(object.path(name), field));
    }

    private JsonNode ofArray(ArrayNode array, JsonNode items) {
        if (array.isEmpty()) {
            return array.add(of(NODES.missingNode(), items));
        }
        int index = random.nextInt(array.size());
        if (random.nextInt(12) == 0) {
            return array.addAll(Collections.nCopies(oneOf(List.of(1, 12_000)), array.get(index)));
        }
        array.set(index, of(array.get(index), items));
        return array;
    }

    /** A copy with one cell changed. */
    String ofTable(String table) {
        List<String[]> rows = table.lines().map(line -> line.split(",", -1)).toList();
        String[] row = oneOf(rows);
        row[random.nextInt(row.length)] = oneOf(random.nextBoolean() ? TEXTS : NUMBERS);
        return rows.stream().map(cells -> String.join(",", cells)).collect(Collectors.joining("\n"));
    }

    /** A copy that is cut short, has a wrong byte, or is noise. */
    byte[] ofBytes(byte[] body) {
        byte[] copy = body.clone();
        switch (random.nextInt(4)) {
            case 0 -> copy = Arrays.copyOf(body, random.nextInt(body.length));
            case 1 -> random.nextBytes(copy);
            default -> copy[random.nextInt(copy.length)] = (byte) random.nextInt(256);
        }
        return copy;
    }

    private static JsonNode raw(String json) {
        return NODES.rawValueNode(new RawValue(json));
    }
}
