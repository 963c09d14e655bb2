package dev.priory.platform.web;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.POJONode;

/**
 * Holds a parsed document against the record that it is to become. A binder stops at the first mistake and speaks of
 * Java; this finds them all, in the user's words. A field is required unless its type is {@link Nullable}.
 */
final class RecordValidator {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final Pattern WHOLE = Pattern.compile("([-+]?\\d{1,19})(\\.0+)?");

    /** Reflection costs more than checking a small body does. */
    private static final Map<Binding, Map<String, AnnotatedType>> FIELDS = new ConcurrentHashMap<>();

    private record Binding(Class<?> type, JsonMapper mapper) {}

    private final JsonMapper mapper;
    private final List<Problem> problems = new ArrayList<>();

    private RecordValidator(JsonMapper mapper) {
        this.mapper = mapper;
    }

    /** A tree that binds to {@code type} without any coercion. */
    static JsonNode conform(JsonNode tree, Class<?> type, JsonMapper mapper) {
        var shape = new RecordValidator(mapper);
        JsonNode conformed = shape.record(tree, type, "");
        InvalidInputException.throwIfAny(shape.problems);
        return conformed;
    }

    /** The fields of a record by their names in documents, which a mix-in may change. */
    static Map<String, AnnotatedType> fields(Class<?> record, JsonMapper mapper) {
        Class<?> mixIn = mapper.deserializationConfig().findMixInClassFor(record);
        var fields = new LinkedHashMap<String, AnnotatedType>();
        for (RecordComponent component : record.getRecordComponents()) {
            Method accessor = mixIn == null ? null : ReflectionUtils.findMethod(mixIn, component.getName());
            JsonProperty renamed =
                    (accessor == null ? component.getAccessor() : accessor).getAnnotation(JsonProperty.class);
            fields.put(renamed == null ? component.getName() : renamed.value(), component.getAnnotatedType());
        }
        return fields;
    }

    static boolean isRequired(AnnotatedType type) {
        return !type.isAnnotationPresent(Nullable.class);
    }

    static String describe(@Nullable Class<?> wanted) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(wanted == null ? String.class : wanted);
        if (type.equals(Double.class)) {
            return "a finite number";
        } else if (type.equals(Integer.class) || type.equals(Long.class)) {
            return "a whole number of at most " + (type.equals(Long.class) ? 18 : 9) + " digits";
        } else if (type.equals(Boolean.class)) {
            return "true or false";
        } else if (type.equals(OffsetDateTime.class)) {
            return "a date and time with its offset, such as 2026-03-02T08:00:00+01:00";
        } else if (type.equals(UUID.class)) {
            return "an id that this service gave out";
        } else if (type.equals(List.class) || type.isArray()) {
            return "a list";
        }
        return type.isRecord() || type.equals(Map.class) ? "an object" : "text";
    }

    private JsonNode value(@Nullable JsonNode node, AnnotatedType type, String path) {
        if (node == null || node.isNull()) {
            return isRequired(type) ? refuse(path, "a value is required") : NODES.nullNode();
        }
        Class<?> raw = ResolvableType.forType(type.getType()).toClass();
        if (raw.isRecord()) {
            return record(node, raw, path);
        }
        if (type instanceof AnnotatedArrayType array) {
            return list(node, array.getAnnotatedGenericComponentType(), path);
        }
        if (type instanceof AnnotatedParameterizedType generic) {
            AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
            return raw.equals(Map.class) ? map(node, arguments[1], path) : list(node, arguments[0], path);
        }
        return raw.isEnum() ? constant(node, raw, path) : scalar(node, raw, path);
    }

    private JsonNode record(JsonNode node, Class<?> type, String path) {
        if (!node.isObject()) {
            return mismatch(node, type, path);
        }
        Map<String, AnnotatedType> fields =
                FIELDS.computeIfAbsent(new Binding(type, mapper), binding -> fields(type, mapper));
        for (String name : node.propertyNames()) {
            if (!fields.containsKey(name) && !repeatsAField(name, node, fields)) {
                // In YAML, {sd: max(a, b)} has a second key, "b)".
                String hint = name.contains(")")
                        ? "unknown field; inside { }, put quotes around a formula that holds a comma"
                        : Spelling.unknown("field", name, fields.keySet());
                refuse(child(path, name), hint);
            }
        }
        ObjectNode result = NODES.objectNode();
        fields.forEach((name, field) -> result.set(name, value(node.get(name), field, child(path, name))));
        return result;
    }

    /** A generated TypeScript client calls {@code default}, a reserved word, {@code _default}, and sends it under both names. */
    private static boolean repeatsAField(String name, JsonNode object, Map<String, AnnotatedType> fields) {
        return name.startsWith("_")
                && fields.containsKey(name.substring(1))
                && object.get(name).equals(object.get(name.substring(1)));
    }

    private JsonNode map(JsonNode node, AnnotatedType valueType, String path) {
        if (!node.isObject()) {
            return mismatch(node, Map.class, path);
        }
        ObjectNode result = NODES.objectNode();
        for (var entry : node.properties()) {
            String at = child(path, entry.getKey());
            text(entry.getKey(), at);
            result.set(entry.getKey(), value(entry.getValue(), valueType, at));
        }
        return result;
    }

    private JsonNode list(JsonNode node, AnnotatedType itemType, String path) {
        if (!node.isArray()) {
            return mismatch(node, List.class, path);
        }
        ArrayNode result = NODES.arrayNode(node.size());
        for (int i = 0; i < node.size(); i++) {
            result.add(value(node.get(i), itemType, path + "[" + i + "]"));
        }
        return result;
    }

    private JsonNode constant(JsonNode node, Class<?> type, String path) {
        List<String> names =
                Arrays.stream(type.getEnumConstants()).map(Object::toString).toList();
        String name = written(node);
        return names.contains(name) ? NODES.stringNode(name) : refuse(path, Spelling.unknown("value", name, names));
    }

    private JsonNode scalar(JsonNode node, Class<?> wanted, String path) {
        if (node.isContainer()) {
            return mismatch(node, wanted, path);
        }
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(wanted);
        String text = written(node);
        try {
            if (type.equals(String.class) && !node.isBoolean()) {
                return text(text, path);
            } else if (type.equals(OffsetDateTime.class)) {
                // RFC 3339 allows the space that Python and PostgreSQL print, and ISO 8601 the +0100 of strftime.
                return NODES.stringNode(OffsetDateTime.parse(
                                text.replaceFirst("(?<=^.{10}) ", "T").replaceFirst("(?<=[-+]\\d\\d)(?=\\d\\d$)", ":"))
                        .toString());
            } else if (type.equals(UUID.class)) {
                return NODES.stringNode(UUID.fromString(text).toString());
            } else if (node.isString()) {
                return mismatch(node, type, path);
            } else if (type.equals(Boolean.class) && text.matches("(?i)true|false")) {
                return NODES.booleanNode(Boolean.parseBoolean(text));
            } else if (type.equals(Double.class) && DECIMAL.matcher(text).matches()) {
                double number = Double.parseDouble(text);
                return Double.isFinite(number) ? NODES.numberNode(number) : mismatch(node, type, path);
            }
            Matcher whole = WHOLE.matcher(text);
            if (type.equals(Integer.class) && whole.matches()) {
                return NODES.numberNode(Integer.parseInt(whole.group(1)));
            } else if (type.equals(Long.class) && whole.matches()) {
                return NODES.numberNode(Long.parseLong(whole.group(1)));
            }
            return mismatch(node, type, path);
        } catch (IllegalArgumentException | DateTimeParseException e) {
            return mismatch(node, type, path);
        }
    }

    private JsonNode text(String text, String path) {
        return Text.isStorable(text)
                ? NODES.stringNode(text)
                : refuse(path, "text cannot hold a NUL character or half a surrogate pair");
    }

    private static String written(JsonNode node) {
        if (node instanceof POJONode pojo && pojo.getPojo() instanceof YamlTree.Plain plain) {
            return plain.text();
        }
        return node.isContainer() ? (node.isArray() ? "a list" : "an object") : node.asString();
    }

    private JsonNode mismatch(JsonNode node, Class<?> type, String path) {
        String found = node.isString() ? "the text \"" + written(node) + "\"" : written(node);
        return refuse(path, "expected " + describe(type) + ", but found " + found);
    }

    private JsonNode refuse(String path, String message) {
        problems.add(new Problem(path, message));
        if (problems.size() >= ProblemDocument.MAX_ERRORS) {
            throw new InvalidInputException(problems);
        }
        return NODES.nullNode();
    }

    private static String child(String path, String name) {
        return path.isEmpty() ? name : path + "." + name;
    }
}
