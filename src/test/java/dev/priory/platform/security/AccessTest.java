package dev.priory.platform.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.platform.Settings;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.unit.DataSize;
import tools.jackson.databind.JsonNode;

class AccessTest {
    private final Api api = TestService.api();

    @Test
    void everyOperationOfTheSpecNeedsAKey() {
        JsonNode paths = api.send(api.anonymous("/v3/api-docs/v2")).expect(200).get("paths");
        for (var path : paths.properties()) {
            for (String method : path.getValue().propertyNames()) {
                var reply = api.send(api.anonymous(path.getKey().replaceAll("\\{\\w+}", "x"))
                        .method(method.toUpperCase(Locale.ROOT), HttpRequest.BodyPublishers.noBody()));
                assertThat(reply.problem(401)).startsWith("Authorization: a key is needed");
                assertThat(reply.header("WWW-Authenticate")).isEqualTo("Bearer");
            }
        }
    }

    @Test
    void aWrongKeyIsRefused() {
        for (String header :
                List.of("Bearer wrong", "Bearer", "Bearer " + api.key() + "0", "Basic " + api.key(), api.key())) {
            assertThat(api.send(api.anonymous("/api/v2/models").header("Authorization", header))
                            .problem(401))
                    .contains("not valid");
        }
    }

    @Test
    void healthAndTheSwaggerUiAreOpenAndNothingElse() {
        assertThat(api.send(api.anonymous("/actuator/health"))
                        .expect(200)
                        .get("status")
                        .asString())
                .isEqualTo("UP");
        assertThat(api.send(api.anonymous("/swagger-ui/index.html")).text()).contains("swagger-ui");
        assertThat(api.send(api.anonymous("/v3/api-docs/v2/swagger-config")).status())
                .isEqualTo(200);
        assertThat(api.send(api.anonymous("/")).header("Location")).isEqualTo("/dashboard");
        assertThat(api.send(api.anonymous("/actuator/env")).status()).isEqualTo(401);
        assertThat(api.send(api.anonymous("/swagger-ui/../api/v2/models")).problem(400))
                .contains("not allowed");
    }

    @Test
    void metricsNeedAKeyWithoutALimitAndNameNoPatient() {
        String population = Fixtures.population("spring", "patient,time,observable,value\nMRN4711,1,position,2");
        JsonNode prior = api.post(population + "/priors", "{'parameters': ['K'], 'nodes': [[20]], 'weights': [1]}")
                .expect(201);
        api.get(population + "/patients/MRN4711").expect(200);
        api.post(population + "/predictions", "{'patientId': 'MRN4711', 'priorId': " + prior.get("id") + "}")
                .expect(201);
        Function<Api, Api.Reply> scrape = client ->
                api.send(api.anonymous("/actuator/prometheus").header("Authorization", "Bearer " + client.key()));

        api.send(api.anonymous("/actuator/prometheus")).problem(401);
        scrape.apply(Keys.client("admin", population.replace("/populations/", "")))
                .problem(403);
        assertThat(scrape.apply(Keys.client("viewer")).text())
                .containsPattern("priory_prediction_seconds_bucket\\{le=\"60.0\"} [1-9]")
                .contains("http_server_requests_seconds")
                .doesNotContain("MRN4711");
    }

    @Test
    void aGeneratedKeyIsPrivateRandomAndKept(@TempDir Path one, @TempDir Path other) throws IOException {
        String key = keyOf(one, "").value();

        assertThat(key)
                .hasSize(64)
                .isEqualTo(keyOf(one, " ").value())
                .isNotEqualTo(keyOf(other, "").value());
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(one.resolve("admin.key"))))
                .isEqualTo("rw-------");
    }

    @Test
    void aConfiguredKeyIsNotWrittenDown(@TempDir Path directory) throws IOException {
        assertThat(keyOf(directory, "the operator's own key").matches("the operator's own key"))
                .isTrue();
        assertThat(directory).isEmptyDirectory();
    }

    private static AdminKey keyOf(Path directory, String configured) throws IOException {
        return new AdminKey(new Settings(directory.toString(), configured, DataSize.ofMegabytes(1)));
    }
}
