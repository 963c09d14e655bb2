package dev.priory.platform.v1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** The OpenAPI spec of v1, which is {@code api-spec/v1/openapi.yaml}. */
record FrozenSpec(JsonNode tree) {
    static FrozenSpec load() {
        return new FrozenSpec(YAMLMapper.shared().readTree(text()));
    }

    static String text() {
        try {
            return new ClassPathResource("api-spec/v1/openapi.yaml").getContentAsString(StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A missing node where v1 has no such operation. */
    JsonNode operation(String method, String path) {
        return tree.path("paths").path(path).path(method.toLowerCase(Locale.ROOT));
    }

    /** The named schema that {@code schema} refers to, or else itself. */
    JsonNode resolve(JsonNode schema) {
        return schema.has("$ref") ? named(nameOf(schema)) : schema;
    }

    JsonNode named(String name) {
        return tree.path("components").path("schemas").path(name);
    }

    /** Empty unless {@code schema} is a reference. */
    static String nameOf(JsonNode schema) {
        String reference = schema.path("$ref").asString("");
        return reference.substring(reference.lastIndexOf('/') + 1);
    }

    /** Whether a resolved schema allows this text. One that is no enum allows any. */
    static boolean allows(JsonNode schema, String text) {
        return !schema.has("enum") || schema.get("enum").valueStream().anyMatch(value -> text.equals(value.asString()));
    }

    /** The names of these schemas, and of all that they hold at any depth. */
    Set<String> withParts(String... names) {
        var found = new HashSet<String>();
        for (String name : names) {
            collect(name, found);
        }
        return found;
    }

    private void collect(String name, Set<String> found) {
        if (found.add(name)) {
            named(name).findParents("$ref").forEach(reference -> collect(nameOf(reference), found));
        }
    }
}
