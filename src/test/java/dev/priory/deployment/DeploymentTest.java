package dev.priory.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Cluster;
import dev.priory.testing.Estimates;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the service as the image would, with the variables of the chart and of the Compose file. Only addresses change. */
@Slow
class DeploymentTest {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+):\\?[^}]*}");

    private final String key = UUID.randomUUID().toString();
    private final String password = UUID.randomUUID() + " #:&";
    private final List<ServiceProcess> processes = new ArrayList<>();

    @TempDir
    Path scratch;

    @Test
    void theChartAndTheComposeFileEachGiveAServiceThatWorks() throws Exception {
        Chart chart = Chart.render(Map.of(
                "database.username",
                "charted",
                "secrets.existingSecret",
                "",
                "secrets.adminKey",
                key,
                "secrets.databasePassword",
                password));
        Map<String, String> postgres = composed("postgres");
        assertThat(composed("api").get("SPRING_DATASOURCE_URL")).startsWith("jdbc:postgresql://postgres:5432/");

        try (var cluster = new Cluster(Map.of())) {
            createDatabase(cluster, "charted", "charted", password);
            createDatabase(
                    cluster,
                    postgres.get("POSTGRES_DB"),
                    postgres.get("POSTGRES_USER"),
                    postgres.get("POSTGRES_PASSWORD"));
            try {
                Map<String, ServiceProcess> pods = Map.of(
                        "api", start(cluster, chart.environment("api")),
                        "worker", start(cluster, chart.environment("worker")));
                ServiceProcess api = start(cluster, composed("api"));
                ServiceProcess worker = start(cluster, composed("worker"));

                importEstimateAndPredict(pods.get("api"), pods.get("worker"));
                pods.forEach((role, pod) -> probesAnswer(chart.container(role), pod));
                importEstimateAndPredict(api, worker);
                assertThat(healthCheck(api)).isZero();
                assertThat(healthCheck(worker)).isZero();
                assertThat(scratch.resolve("data"))
                        .as("the file system is read-only")
                        .doesNotExist();
            } finally {
                processes.forEach(ServiceProcess::kill);
            }
        }
    }

    private Map<String, String> composed(String service) throws IOException {
        Map<String, String> dotEnv = Map.of("PRIORY_ADMIN_KEY", key, "PRIORY_DATABASE_PASSWORD", password);
        // Jackson's reader knows no merge keys.
        Object file = new Yaml().load(Files.readString(Path.of("docker-compose.yml")));
        JsonNode tree = JsonMapper.shared().valueToTree(file);
        var variables = new HashMap<String, String>();
        tree.at("/services/" + service + "/environment")
                .forEachEntry((name, value) -> variables.put(
                        name, VARIABLE.matcher(value.asString()).replaceAll(use -> dotEnv.get(use.group(1)))));
        return variables;
    }

    private static void createDatabase(Cluster cluster, String name, String owner, String password) {
        cluster.jdbc()
                .sql("create role %s login password '%s'".formatted(owner, password))
                .update();
        cluster.jdbc().sql("create database %s owner %s".formatted(name, owner)).update();
    }

    private ServiceProcess start(Cluster cluster, Map<String, String> own) throws IOException {
        var image = new Image();
        var variables = new HashMap<>(image.environment());
        variables.putAll(own);
        int port = cluster.jdbc()
                .sql("select inet_server_port()")
                .query(Integer.class)
                .single();
        variables.compute(
                "SPRING_DATASOURCE_URL", (name, url) -> url.replaceFirst("//[^/]+/", "//127.0.0.1:" + port + "/"));
        assertThat(variables.put("PRIORY_BIND", "127.0.0.1")).isEqualTo("0.0.0.0");
        assertThat(image.all("EXPOSE")).containsExactly(variables.put("PRIORY_PORT", "0"));
        assertThat(image.jvmOptions()).contains("--add-modules=jdk.incubator.vector");
        var process = new ServiceProcess(
                scratch,
                Stream.concat(ServiceProcess.BRISK.stream(), image.jvmOptions().stream())
                        .toList(),
                variables);
        processes.add(process);
        return process;
    }

    private void importEstimateAndPredict(ServiceProcess front, ServiceProcess worker) {
        var api = new Api(front.address(), key);
        assertThat(new Api(worker.address(), key).get("/models").problem(404)).contains("is a worker");
        String population = SamplingJobs.population(api, "springs", "spring", SamplingJobs.springs(10));
        Estimates.run(
                api, population, "{'methods': ['NPMLE'], 'iterations': 5, 'nodes': {'strategy': 'GRID', 'count': 20}}");

        JsonNode prediction =
                api.post(population + "/predictions", "{'patientId': 's001'}").expect(201);

        assertThat(prediction.at("/treatments/pulses/successRate").doubleValue())
                .isBetween(0.0, 1.0);
    }

    private void probesAnswer(JsonNode container, ServiceProcess pod) {
        var api = new Api(pod.address(), key);
        assertThat(container.findValues("httpGet"))
                .hasSize(3)
                .allSatisfy(probe ->
                        api.send(api.anonymous(probe.get("path").asString())).expect(200));
    }

    private static int healthCheck(ServiceProcess process) throws Exception {
        var check = new ProcessBuilder(new Image().command("HEALTHCHECK"));
        check.environment()
                .put("PRIORY_PORT", String.valueOf(URI.create(process.address()).getPort()));
        return check.start().waitFor();
    }
}
