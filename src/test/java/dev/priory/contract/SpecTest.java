package dev.priory.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

class SpecTest {
    private static final Path FILE = Path.of("api-spec", "openapi.yaml");

    @Test
    void theCommittedSpecIsTheServedOne() throws IOException {
        Api api = TestService.api();
        Api.Reply served = api.send(api.anonymous("/v3/api-docs/v2.yaml"));
        assertThat(served.status()).isEqualTo(200);
        if (Boolean.getBoolean("refresh")) {
            Files.writeString(FILE, served.text());
        }

        assertThat(Files.readAllLines(FILE).equals(served.text().lines().toList()))
                .withFailMessage(
                        "%s is stale. Refresh it, and review the diff: mvn -Dquick test -Dtest=SpecTest -Drefresh",
                        FILE)
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("dev.priory.contract.Spec#operations")
    void anOperationHasDescriptionsErrorsAndExamplesThatFitTheirSchemas(Spec.Operation operation) {
        JsonNode node = operation.node();
        assertThat(node.path("description").asString(""))
                .as("add it to openapi/operations.yaml")
                .isNotBlank();
        assertThat(node.path("parameters"))
                .allMatch(parameter -> parameter.has("description"), "is in openapi/operations.yaml");
        assertThat(Spec.TREE.get("tags").findValues("name")).containsAll(node.get("tags"));
        assertThat(node.get("responses").propertyNames()).contains("400", "401", "403", "429", "503");

        var bodies = new ArrayList<>(operation.bodies().values());
        node.get("responses").forEachEntry((status, response) -> {
            if (status.startsWith("2") || response.has("$ref")) {
                bodies.addAll(Spec.resolve(response).path("content").values());
            }
        });
        assertThat(bodies).allSatisfy(body -> {
            assertThat(body.has("example"))
                    .as("add one to openapi/examples.yaml")
                    .isTrue();
            assertThat(Spec.violations(Spec.TREE, body.get("schema"), body.get("example")))
                    .isEmpty();
        });
    }

    @Test
    void everySchemaIsDescribedAndNoDescriptionIsLeftOver() {
        JsonNode schemas = Spec.TREE.at("/components/schemas");
        assertThat(schemas.propertyNames())
                .allMatch(name -> schemas.get(name).has("description"), "is in openapi/schemas.yaml");

        resource("schemas")
                .forEachEntry((name, fields) -> assertThat(fields.propertyNames())
                        .as(name)
                        .allMatch(field -> field.equals("_")
                                ? schemas.has(name)
                                : schemas.at("/" + name + "/properties").has(field)));
        assertThat(resource("operations").get("operations").propertyNames())
                .containsExactlyInAnyOrderElementsOf(
                        Spec.operations().stream().map(Spec.Operation::id).toList());
    }

    private static JsonNode resource(String name) {
        return YAMLMapper.shared().readTree(Path.of("src/main/resources/openapi", name + ".yaml"));
    }
}
