package dev.priory.platform.web;

import io.swagger.v3.oas.models.media.Schema;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Declares that objects may gain fields, and enums values. A generated Java client throws on either unless its spec says so.
 * OpenAPI 3.0 has no open enum, so one becomes a string with its values in {@code x-extensible-enum} and in its description.
 */
final class OpenSchemas {
    private OpenSchemas() {}

    static void open(Schema<?> schema) {
        if (schema.getProperties() != null) {
            schema.getProperties().values().forEach(OpenSchemas::open);
            schema.setAdditionalProperties(true);
        }
        if (schema.getItems() != null) {
            open(schema.getItems());
        }
        if (schema.getAdditionalProperties() instanceof Schema<?> values) {
            open(values);
        }
        List<?> values = schema.getEnum();
        if (values != null) {
            String listed = values.stream().map(String::valueOf).collect(Collectors.joining(", "));
            String own = schema.getDescription() == null ? "" : ". " + schema.getDescription();
            schema.setDescription("So far one of " + listed + own);
            schema.addExtension("x-extensible-enum", values);
            schema.setEnum(null);
        }
    }
}
