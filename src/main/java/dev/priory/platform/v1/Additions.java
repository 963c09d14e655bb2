package dev.priory.platform.v1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Set;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** What an answer of v1 does with the fields and enum values that v2 has gained. {@code openapi/v1-additions.yaml} has the table. */
final class Additions {
    static final String DROP = "drop";
    static final String HIDE = "hide";
    static final String REFUSE = "refuse";

    /** A field of a named schema. */
    record Field(String schema, String name) {
        @Override
        public String toString() {
            return schema + "." + name;
        }
    }

    private final JsonNode table;
    private final Set<String> modelAndPatientSchemas;

    Additions(FrozenSpec spec, JsonNode table) {
        this.table = table;
        modelAndPatientSchemas = spec.withParts("ModelSpec", "Patient");
    }

    static JsonNode readTable() {
        try (InputStream file = new ClassPathResource("openapi/v1-additions.yaml").getInputStream()) {
            return YAMLMapper.shared().readTree(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For a field that v1 lacks. Unless the table says otherwise, a model or a patient is another one without it. */
    boolean mayDrop(Field field) {
        JsonNode decision = entry(field);
        return decision.isString()
                ? decision.asString().equals(DROP)
                : !modelAndPatientSchemas.contains(field.schema());
    }

    /** Whether an object with a value in this new field is left out whole. */
    boolean hides(Field field) {
        return entry(field).isString() && entry(field).asString().equals(HIDE);
    }

    /** {@link #DROP}, {@link #REFUSE} or the value to show in its place, where the table names this value. */
    Optional<String> decisionOn(Field field, String value) {
        return Optional.ofNullable(entry(field).get(value)).map(JsonNode::asString);
    }

    private JsonNode entry(Field field) {
        return table.path(field.schema()).path(field.name());
    }
}
