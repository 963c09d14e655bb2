package dev.priory.platform.web;

import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatusCode;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Gives each operation its description, examples and error responses, from {@code openapi/operations.yaml} and {@code examples.yaml}. */
final class OperationDocs {
    private final JsonNode texts = SpecResources.read("operations");
    private final JsonNode examples = SpecResources.read("examples");

    OperationDocs(Components components) {
        ModelConverters.getInstance().readAll(ProblemDocument.class).forEach(components::addSchemas);
        texts.get("problems").forEachEntry((status, text) -> {
            var example = ProblemDocument.of(
                    HttpStatusCode.valueOf(Integer.parseInt(status)),
                    text.path("location").asString(""),
                    text.get("message").asString());
            ApiResponse response = problem(status, text.get("description").asString());
            response.getContent().values().forEach(body -> body.setExample(SpecResources.plain(example)));
            components.addResponses(text.get("name").asString(), response);
        });
    }

    List<Tag> tags() {
        return texts.get("tags")
                .propertyStream()
                .map(tag ->
                        new Tag().name(tag.getKey()).description(tag.getValue().asString()))
                .toList();
    }

    void describe(String path, PathItem item) {
        item.readOperationsMap().forEach((method, operation) -> {
            JsonNode own = texts.get("operations").path(operation.getOperationId());
            operation.setDescription(own.path("description").asString(null));
            if (operation.getParameters() != null) {
                operation.getParameters().forEach(parameter -> describe(path, parameter));
            }
            if (operation.getRequestBody() != null) {
                illustrate(operation, operation.getRequestBody().getContent());
            }
            operation.getResponses().forEach((status, response) -> {
                illustrate(operation, response.getContent());
                if (method == PathItem.HttpMethod.POST && status.matches("20[12]")) {
                    response.addHeaderObject(
                            "Location",
                            new Header()
                                    .description("The path at which to read it")
                                    .schema(new StringSchema()));
                }
            });
            texts.get("problems").forEachEntry((status, text) -> {
                if (own.has(status)) {
                    operation
                            .getResponses()
                            .addApiResponse(
                                    status, problem(status, own.get(status).asString()));
                } else if (canHappen(status, method, path, operation)) {
                    operation
                            .getResponses()
                            .addApiResponse(
                                    status,
                                    new ApiResponse().$ref(text.get("name").asString()));
                }
            });
        });
    }

    private static boolean canHappen(String status, PathItem.HttpMethod method, String path, Operation operation) {
        return switch (status) {
            case "404" -> path.contains("{");
            case "409" -> method != PathItem.HttpMethod.GET;
            case "413", "415", "422" -> operation.getRequestBody() != null;
            default -> true;
        };
    }

    private void describe(String path, Parameter parameter) {
        if (parameter.getDescription() == null) {
            String name = parameter.getName().equals("id")
                    ? path.replaceFirst(".*/([^/]+)/\\{id}.*", "$1")
                    : parameter.getName();
            parameter.setDescription(texts.get("parameters").path(name).asString(null));
        }
    }

    private void illustrate(Operation operation, @Nullable Content content) {
        if (content != null) {
            content.forEach((type, body) -> {
                Object example = example(body.getSchema(), operation.getOperationId());
                if (example != null) {
                    body.setExample(
                            type.endsWith("ndjson") ? JsonMapper.shared().writeValueAsString(example) + "\n" : example);
                }
            });
        }
    }

    private @Nullable Object example(Schema<?> schema, String operationId) {
        if (schema.getItems() != null) {
            Object item = example(schema.getItems(), operationId);
            return item == null ? null : List.of(item);
        }
        String name = schema.get$ref() == null
                ? operationId
                : schema.get$ref().substring(Components.COMPONENTS_SCHEMAS_REF.length());
        boolean page = name.startsWith(SchemaDocs.PAGE);
        JsonNode example = examples.get(page ? name.substring(SchemaDocs.PAGE.length()) : name);
        if (example == null) {
            return null;
        }
        return SpecResources.plain(page ? new PageOf<>(List.of(example), 0, 100, 1) : example);
    }

    private static ApiResponse problem(String status, String description) {
        var response = new ApiResponse()
                .description(description)
                .content(new Content()
                        .addMediaType(
                                "application/problem+json", new MediaType().schema(new Schema<>().$ref("Problem"))));
        return status.equals("429")
                ? response.addHeaderObject(
                        "Retry-After",
                        new Header()
                                .description("Seconds to wait, where that is known")
                                .schema(new IntegerSchema()))
                : response;
    }
}
