package dev.priory.contract;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.SamplingJobs;
import dev.priory.testing.TestService;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** What the spec's examples speak of, stored in the shared service under ids of its own. */
final class Ward {
    private final Api api = TestService.api();
    private final String model = newModel();
    private final String population = newPopulation();
    private final String path = "/populations/" + population;
    private final JsonNode estimation;

    Ward() {
        create("PUT", path + "/patients/p1", "putPatient");
        api.post(path + "/imports", "text/csv", example("importTable").asString())
                .expect(200);
        estimation = Estimates.run(api, path, example("createEstimation").toString());
    }

    /** The operation's path, to things that exist. What it would use up is made for it. */
    Map<String, String> idsFor(Spec.Operation operation) {
        boolean spare = operation.method().equals("DELETE") || operation.id().equals("cancelEstimation");
        String id = switch (operation.path().contains("{id}") ? operation.path().split("/", -1)[1] : "") {
            case "" -> "";
            case "models" -> spare ? newModel() : model;
            case "populations" -> operation.id().equals("deletePopulation") ? newPopulation() : population;
            case "estimations" ->
                spare ? endlessEstimation() : estimation.get("id").asString();
            case "priors" -> spare ? create("POST", path + "/priors", "importPrior") : prior();
            case "predictions" -> create("POST", path + "/predictions", "predict");
            case "keys" -> create("POST", "/keys", "createKey");
            default -> throw new AssertionError("say what the id of " + operation.path() + " names");
        };
        if (operation.id().equals("deletePatient")) {
            create("PUT", path + "/patients/spare", "putPatient");
        } else if (operation.id().matches("addDose|addMeasurement")) {
            // What bad input leaves in a record is kept from the population that is estimated.
            String other = newPopulation();
            create("PUT", "/populations/" + other + "/patients/p1", "putPatient");
            return Map.of("id", other, "patientId", "p1");
        }
        return Map.of("id", id, "patientId", spare ? "spare" : "p1");
    }

    /** An example with our ids in place of its own, and a new one for what it creates. */
    JsonNode adapt(JsonNode example) {
        if (!(example.deepCopy() instanceof ObjectNode body) || body.has("resourceType")) {
            return example;
        }
        Map.of("id", TestService.newId("contract"), "model", String.valueOf(model))
                .forEach((field, value) -> {
                    if (body.has(field)) {
                        body.put(field, value);
                    }
                });
        if (body.has("priorId")) {
            body.put("priorId", prior());
        }
        if (body.has("populations")) {
            body.putArray("populations").add(population);
        }
        return body;
    }

    /** Stops the work that a request started, and keeps the shared service's lists short. */
    void tidyUp(Api.Reply reply) {
        String made = reply.header("Location").replaceFirst("/api/v\\d", "");
        if (reply.status() > 200 && made.matches("/(estimations|models|populations)/.*")) {
            api.delete(made);
        }
    }

    private String prior() {
        return estimation.get("recommendedPriorId").asString();
    }

    private String newModel() {
        return create("POST", "/models", "createModel");
    }

    private String newPopulation() {
        return create("POST", "/populations", "createPopulation");
    }

    private String endlessEstimation() {
        return api.post(path + "/estimations", SamplingJobs.request(100_000_000))
                .expect(202)
                .get("id")
                .asString();
    }

    private String create(String method, String target, String operationId) {
        byte[] body = JsonMapper.shared().writeValueAsBytes(adapt(example(operationId)));
        return api.send(method, target, "application/json", body)
                .expect(201)
                .path("id")
                .asString("");
    }

    private static JsonNode example(String operationId) {
        return Spec.operations().stream()
                .filter(operation -> operation.id().equals(operationId))
                .findFirst()
                .orElseThrow()
                .bodies()
                .findValue("example");
    }
}
