package dev.priory.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.marcnuri.helm.Helm;
import dev.priory.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

class ChartTest {
    @Test
    void helmFindsNothingToComplainOf(@TempDir Path scratch) throws IOException {
        // This binding's lint takes no values, so a copy of the chart has the required ones as defaults.
        Path copy = scratch.resolve("priory");
        org.springframework.util.FileSystemUtils.copyRecursively(Path.of("helm", "priory"), copy);
        JsonNode values = YAMLMapper.shared().readTree(copy.resolve("values.yaml"));
        Chart.REQUIRED.forEach(
                (path, value) -> values.withObject(path.split("\\.")[0]).put(path.split("\\.")[1], value));
        YAMLMapper.shared().writeValue(copy.resolve("values.yaml"), values);

        var result = new Helm(copy).lint().strict().call();

        assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"api", "worker"})
    void eachRoleIsConfinedScaledAndKeptUp(String role) throws IOException {
        Chart chart = Chart.render(Map.of());
        String name = "ward-priory-" + role;
        JsonNode deployment = chart.get("Deployment", name).get("spec");
        JsonNode pod = deployment.at("/template/spec");
        JsonNode container = chart.container(role);
        var image = new Image();

        assertThat(pod.at("/securityContext/runAsNonRoot").booleanValue()).isTrue();
        assertThat(image.all("USER"))
                .containsExactly(pod.at("/securityContext/runAsUser") + ":" + pod.at("/securityContext/runAsGroup"));
        assertThat(pod.get("automountServiceAccountToken").booleanValue()).isFalse();
        assertThat(pod.get("enableServiceLinks").booleanValue()).isFalse();
        assertThat(container.get("securityContext"))
                .isEqualTo(
                        Api.json(
                                "{'allowPrivilegeEscalation': false, 'readOnlyRootFilesystem': true, 'capabilities': {'drop': ['ALL']}}"));
        assertThat(container.at("/resources/limits").propertyNames()).containsOnly("cpu", "memory");
        assertThat(container.at("/ports/0/containerPort").asString())
                .isEqualTo(image.environment().get("PRIORY_PORT"));
        assertThat(container.findValues("secretKeyRef"))
                .hasSize(2)
                .allMatch(key -> key.get("name").asString().equals("ours"));
        assertThat(chart.all("Secret")).isEmpty();

        assertThat(deployment.has("replicas"))
                .as("an upgrade would undo the autoscaler's work")
                .isFalse();
        assertThat(chart.get("HorizontalPodAutoscaler", name)
                        .at("/spec/scaleTargetRef/name")
                        .asString())
                .isEqualTo(name);
        assertThat(chart.get("PodDisruptionBudget", name).at("/spec/selector")).isEqualTo(deployment.get("selector"));
        var labels = deployment.at("/template/metadata/labels").properties();
        assertThat(labels).containsAll(deployment.at("/selector/matchLabels").properties());
        assertThat(labels.containsAll(
                        chart.get("Service", "ward-priory").at("/spec/selector").properties()))
                .as("requests go to the API alone")
                .isEqualTo(role.equals("api"));
    }

    @Test
    void theOptionalPartsRenderAndTheVersionIsTheProjects() throws IOException {
        Chart chart = Chart.render(Map.of(
                "worker.autoscaling.enabled", "false",
                "worker.replicas", "3",
                "ingress.enabled", "true",
                "ingress.host", "priory.example.org",
                "ingress.tlsSecret", "certificate",
                "extraEnv[0].name", "PRIORY_SLICE",
                "extraEnv[0].value", "9s",
                "extraVolumes[0].name", "ca",
                "extraVolumeMounts[0].name", "ca",
                "api.autoscaling.extraMetrics[0].type", "External"));

        assertThat(chart.get("Deployment", "ward-priory-worker")
                        .at("/spec/replicas")
                        .intValue())
                .isEqualTo(3);
        assertThat(chart.all("HorizontalPodAutoscaler"))
                .singleElement()
                .matches(one -> one.at("/spec/metrics").size() == 2);
        assertThat(chart.get("Ingress", "ward-priory")
                        .findValue("service")
                        .get("name")
                        .asString())
                .isEqualTo("ward-priory");
        assertThat(chart.container("worker").get("env")).contains(Api.json("{'name': 'PRIORY_SLICE', 'value': '9s'}"));
        assertThat(chart.container("api").get("volumeMounts")).hasSize(2);
        assertThat(Files.readString(Path.of("pom.xml")))
                .containsPattern("<artifactId>priory</artifactId>\\s*<version>"
                        + chart.container("api").get("image").asString().replace("priory:", "") + "<");
    }

    @Test
    void linksAndRedirectsGoToTheIngressUnlessTheyAreSet() throws IOException {
        Chart chart = Chart.render(Map.of(
                "ingress.enabled",
                "true",
                "ingress.host",
                "priory.example.org",
                "ingress.tlsSecret",
                "certificate",
                "extraEnv[0].name",
                "PRIORY_CDS_URL",
                "extraEnv[0].value",
                "https://gateway.example.org"));

        assertThat(chart.container("api").get("env"))
                .filteredOn(variable -> variable.get("name").asString().matches("PRIORY_.*_URL"))
                .containsExactly(
                        Api.json("{'name': 'PRIORY_DASHBOARD_URL', 'value': 'https://priory.example.org'}"),
                        Api.json("{'name': 'PRIORY_CDS_URL', 'value': 'https://gateway.example.org'}"));
    }

    @ParameterizedTest
    @CsvSource({
        "database.url, '', database.url is required",
        "image.repository, '', image.repository is required",
        "secrets.existingSecret, '', or else secrets.adminKey",
        "secrets.adminKey, short, adminKey",
        "secrets.databasePassword, both, not both",
        "oidc.issuer, https://id.example.org, oidc.audience is required",
        "ingress.enabled, true, ingress.host is required",
        "worker.replica, 3, replica"
    })
    void aMistakeStopsHelmWithItsCause(String name, String value, String message) {
        assertThatThrownBy(() -> Chart.render(Map.of(name, value))).hasMessageContaining(message);
    }
}
