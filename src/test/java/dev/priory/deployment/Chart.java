package dev.priory.deployment;

import com.marcnuri.helm.Helm;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** The chart, as Helm renders it. */
record Chart(List<JsonNode> objects) {
    static final Helm HELM = new Helm(Path.of("helm", "priory"));

    /** The least that an operator must give. */
    static final Map<String, String> REQUIRED = Map.of(
            "image.repository", "priory",
            "database.url", "jdbc:postgresql://db:5432/charted",
            "secrets.existingSecret", "ours");

    /** {@code values} are laid over the required ones. */
    static Chart render(Map<String, String> values) {
        var all = new HashMap<>(REQUIRED);
        all.putAll(values);
        var command = HELM.template().withName("ward");
        all.forEach(command::set);
        return new Chart(Arrays.stream(command.call().split("(?m)^---$"))
                .map(YAMLMapper.shared()::readTree)
                .filter(object -> object.has("kind"))
                .toList());
    }

    List<JsonNode> all(String kind) {
        return objects.stream()
                .filter(object -> object.get("kind").asString().equals(kind))
                .toList();
    }

    JsonNode get(String kind, String name) {
        return all(kind).stream()
                .filter(object -> object.at("/metadata/name").asString().equals(name))
                .findFirst()
                .orElseThrow();
    }

    JsonNode container(String role) {
        return get("Deployment", "ward-priory-" + role).at("/spec/template/spec/containers/0");
    }

    /** A container's variables, with those from the chart's Secret looked up. */
    Map<String, String> environment(String role) {
        var variables = new HashMap<String, String>();
        for (JsonNode variable : container(role).get("env")) {
            variables.put(
                    variable.get("name").asString(),
                    variable.has("value")
                            ? variable.get("value").stringValue()
                            : secret(variable.at("/valueFrom/secretKeyRef")));
        }
        return variables;
    }

    private String secret(JsonNode reference) {
        JsonNode data = get("Secret", reference.get("name").asString()).get("data");
        return new String(
                Base64.getDecoder()
                        .decode(data.get(reference.get("key").asString()).asString()),
                StandardCharsets.UTF_8);
    }
}
