package dev.priory.platform.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Reads the files under {@code openapi/}, which hold the spec's words and examples. */
final class SpecResources {
    private SpecResources() {}

    static JsonNode read(String name) {
        try (InputStream file = SpecResources.class.getResourceAsStream("/openapi/" + name + ".yaml")) {
            return YAMLMapper.shared().readTree(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Maps and lists, as springdoc writes with another version of Jackson. */
    static Object plain(Object value) {
        return JsonMapper.shared().convertValue(value, Object.class);
    }
}
