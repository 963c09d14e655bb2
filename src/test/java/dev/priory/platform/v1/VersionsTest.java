package dev.priory.platform.v1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** Both versions reach the same data. {@code RoutesTest} has their roles, and {@code BadInputTest} their limits and schemas. */
class VersionsTest {
    private final Api v2 = TestService.api();
    private final Api v1 = v2.v1();
    private final String population = Fixtures.population("spring", "patient,time,observable,value\np,1,position,2");

    @Test
    void everyBundledModelThatV1ListsCanBeReadUnderIt() {
        List<String> listed = bundledModels(v1);

        assertThat(listed)
                .containsExactly(
                        "gyncycle",
                        "one-compartment-iv",
                        "one-compartment-oral",
                        "spring",
                        "two-compartment-iv",
                        "two-compartment-oral");
        listed.forEach(id -> v1.get("/models/" + id).expect(200));
        assertThat(bundledModels(v2)).containsAll(listed).contains("vancomycin-thomson-2009");
        assertThat(v1.get("/models/vancomycin-thomson-2009").problem(409)).contains("/api/v2");
    }

    private static List<String> bundledModels(Api api) {
        return api.get("/models?size=1000")
                .expect(200)
                .get("items")
                .valueStream()
                .filter(model -> model.get("bundled").asBoolean())
                .map(model -> model.get("id").asString())
                .toList();
    }

    @Test
    void aPredictionMadeUnderV1IsTheSameUnderV2AndEachCallIsRecordedAsItWasMade() {
        Api.Reply made = predict();
        JsonNode prediction = made.expect(201);
        String path = "/predictions/" + prediction.get("id").asString();

        assertThat(made.header("Location")).isEqualTo("/api/v1" + path);
        assertThat(v2.get(path).expect(200).get("parameters")).isEqualTo(prediction.get("parameters"));
        assertThat(v1.get(path).text()).isEqualTo(made.text());
        assertThat(v1.get("/audit-events?size=3&population=" + population.replace("/populations/", ""))
                        .expect(200)
                        .findValuesAsString("route"))
                .containsExactly(
                        "GET /api/v1/predictions/{id}",
                        "GET /api/v2/predictions/{id}",
                        "POST /api/v1/populations/{id}/predictions");
        assertThat(v2.send(v2.anonymous("/actuator/prometheus").header("Authorization", "Bearer " + v2.key()))
                        .text())
                .contains("uri=\"/api/v1/predictions/{id}\"", "uri=\"/api/v2/predictions/{id}\"");
    }

    @Test
    void theMetricsHaveRoomForEveryRouteInBothVersions() {
        int routes = TestService.bean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .size();

        assertThat(TestService.bean(Environment.class)
                        .getProperty("management.metrics.web.server.max-uri-tags", Integer.class))
                .isGreaterThan(2 * routes);
    }

    @Test
    void tablesAndFhirResourcesPassUnchanged() {
        String prediction = "/predictions/" + predict().expect(201).get("id").asString();

        for (String path : List.of(population + "/export", prediction + "/risk-assessment", prediction + "/feedback")) {
            Api.Reply old = v1.get(path);
            Api.Reply present = v2.get(path);
            assertThat(old.status()).isEqualTo(200);
            assertThat(old.text()).isNotEmpty().isEqualTo(present.text());
            assertThat(old.header("Content-Type")).isEqualTo(present.header("Content-Type"));
        }
    }

    @Test
    void aUsersTextIsNotTakenForALink() {
        v2.put(population + "/patients/q", "{'diagnosis': '/api/v2/models'}").expect(201);

        assertThat(v1.get(population + "/patients/q")
                        .expect(200)
                        .get("diagnosis")
                        .asString())
                .isEqualTo("/api/v2/models");
    }

    @Test
    void headIsAnsweredUnderV1() {
        assertThat(v1.send(v1.request(population).method("HEAD", BodyPublishers.noBody()))
                        .status())
                .isEqualTo(200);
    }

    @Test
    void openSchemasLetNoUnknownFieldOrValueIntoARequest() {
        for (Api api : List.of(v1, v2)) {
            assertThat(api.post(population + "/estimations", "{'novel': 1, 'methods': ['NOVEL']}")
                            .problems(422))
                    .satisfiesExactly(
                            field -> assertThat(field).startsWith("novel: unknown field"),
                            value -> assertThat(value).startsWith("methods[0]: unknown value"));
        }
    }

    @Test
    void aTypeScriptClientsSecondNameForAFieldIsTakenOnlyAsACopy() {
        String id = TestService.newId("copy");
        String model = v2.get("/models/" + Fixtures.oralModel()).text();
        String own = "\"default\":70.0";
        assertThat(model).contains(own);

        for (String wrong : List.of("\"_default\":70.0", own + ",\"_default\":71.0")) {
            assertThat(v2.post("/models?id=" + id, "application/json", model.replace(own, wrong))
                            .problem(422))
                    .contains("unknown field '_default'");
        }
        v2.post("/models?id=" + id, "application/json", model.replace(own, own + ",\"_default\":70.0"))
                .expect(201);
    }

    private Api.Reply predict() {
        JsonNode prior = v1.post(
                        population + "/priors", "{'parameters': ['K'], 'nodes': [[20], [21]], 'weights': [1, 2]}")
                .expect(201);
        return v1.post(population + "/predictions", "{'patientId': 'p', 'priorId': " + prior.get("id") + "}");
    }
}
