package dev.priory.platform.web;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.Schema;
import tools.jackson.databind.JsonNode;

/** Adds the descriptions in {@code openapi/schemas.yaml} to the spec. The engine's records can carry no annotations. */
final class SchemaDocs {
    static final String PAGE = "PageOf";

    private SchemaDocs() {}

    static void describe(Components components) {
        JsonNode texts = SpecResources.read("schemas");
        components.getSchemas().forEach((name, schema) -> {
            if (name.startsWith(PAGE)) {
                schema.setDescription("One page of a list; total counts the items of all pages");
            }
            texts.path(name).forEachEntry((field, text) -> describe(schema, field, text.asString()));
        });
    }

    private static void describe(Schema<?> schema, String field, String text) {
        Schema<?> target = field.equals("_") ? schema : schema.getProperties().get(field);
        if (target != null && target.getDescription() == null) {
            target.setDescription(text);
        }
    }
}
