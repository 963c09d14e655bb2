package dev.priory.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
    private final Api api = TestService.api();
    private final JsonNode spec = api.send(api.anonymous("/v3/api-docs/v2")).expect(200);

    @Test
    void operationsHaveChosenIdsSummariesAndMediaTypes() {
        List<JsonNode> operations =
                spec.get("paths").valueStream().flatMap(JsonNode::valueStream).toList();

        assertThat(operations).hasSizeGreaterThan(10).allSatisfy(operation -> {
            assertThat(operation.get("operationId").asString()).matches("[a-zA-Z]+");
            assertThat(operation.get("summary").asString()).isNotBlank();
            assertThat(operation.get("responses").propertyNames())
                    .contains("400")
                    .anyMatch(code -> code.startsWith("2"));
        });
        assertThat(spec.toString()).doesNotContain("*/*");
        assertThat(spec.findValuesAsString("$ref"))
                .allMatch(ref -> !spec.at(ref.substring(1)).isMissingNode());
    }

    @Test
    void schemasHaveTheNamesAndRequiredFieldsOfTheApi() {
        JsonNode schemas = spec.at("/components/schemas");

        assertThat(schemas.at("/CovariateSpec/properties").propertyNames())
                .contains("default")
                .doesNotContain("defaultValue");
        assertThat(schemas.at("/Measurement/required")).isEqualTo(Api.json("['observable', 'time', 'value']"));
        assertThat(schemas.get("Patient").has("required")).isFalse();
    }

    /** The spec would silently give two records of one name the schema of the first. */
    @Test
    void noTwoRecordsShareASchemaName() {
        var records = new HashSet<Class<?>>();
        TestService.bean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .values()
                .forEach(handler -> {
                    collect(handler.getMethod().getGenericReturnType(), records);
                    Arrays.stream(handler.getMethod().getGenericParameterTypes())
                            .forEach(type -> collect(type, records));
                });

        assertThat(records.stream()
                        .map(r -> r.isAnnotationPresent(Schema.class)
                                        && !r.getAnnotation(Schema.class).name().isEmpty()
                                ? r.getAnnotation(Schema.class).name()
                                : r.getSimpleName()))
                .contains("Patient", "ModelSpec")
                .doesNotHaveDuplicates();
    }

    private static void collect(java.lang.reflect.Type type, Set<Class<?>> records) {
        if (type instanceof java.lang.reflect.ParameterizedType generic) {
            Arrays.stream(generic.getActualTypeArguments()).forEach(argument -> collect(argument, records));
        } else if (type instanceof Class<?> raw && raw.isRecord() && records.add(raw)) {
            Arrays.stream(raw.getRecordComponents()).forEach(component -> collect(component.getGenericType(), records));
        }
    }
}
