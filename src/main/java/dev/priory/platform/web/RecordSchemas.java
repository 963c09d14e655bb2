package dev.priory.platform.web;

import dev.priory.engine.fit.Comparison;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.selection.ValidationReport;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Makes the spec say of a record what {@link RecordValidator} enforces: its fields' names, and which of them are required. */
@Component
class RecordSchemas implements ModelConverter {
    /** The engine's nested records, whose own names would say too little in a generated client. */
    private static final Map<Class<?>, String> NAMES = Map.of(
            Summary.class, "ParameterSummary",
            ValidationReport.Fit.class, "ObservableFit",
            ValidationReport.Point.class, "ValidationPoint",
            Comparison.class, "PriorComparison");

    private final JsonMapper mapper;

    RecordSchemas(JsonMapper mapper) {
        this.mapper = mapper;
    }

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        Class<?> raw = Json.mapper().constructType(type.getType()).getRawClass();
        if (NAMES.containsKey(raw)) {
            type.setName(NAMES.get(raw));
        }
        Schema<?> resolved = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
        if (resolved == null || !raw.isRecord()) {
            return resolved;
        }
        Schema<?> schema = resolved.get$ref() == null
                ? resolved
                : context.getDefinedModels()
                        .get(resolved.get$ref().substring(Components.COMPONENTS_SCHEMAS_REF.length()));
        if (schema != null && schema.getProperties() != null) {
            describe(raw, schema);
        }
        return resolved;
    }

    private void describe(Class<?> record, Schema<?> schema) {
        Iterator<RecordComponent> components =
                List.of(record.getRecordComponents()).iterator();
        var required = new ArrayList<String>();
        RecordValidator.fields(record, mapper).forEach((name, field) -> {
            Schema<?> property = schema.getProperties().remove(components.next().getName());
            if (property != null) {
                schema.addProperty(name, property);
            }
            if (RecordValidator.isRequired(field)) {
                required.add(name);
            }
        });
        schema.setRequired(required);
    }
}
