package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Small estimations that sample, for whichever service. */
public final class SamplingJobs {
    private SamplingJobs() {}

    /** The first of the example springs, as a table. */
    public static String springs(int count) {
        return Fixtures.example("springs.csv").lines().limit(count + 1L).collect(Collectors.joining("\n"));
    }

    /** The path of a population with this table. It may exist already. */
    public static String population(Api api, String id, String model, String table) {
        Api.Reply created = api.post("/populations", "{'id': '%s', 'model': '%s'}".formatted(id, model));
        assertThat(created.status()).as(created.text()).isIn(201, 409);
        api.post("/populations/" + id + "/imports", "text/csv", table).expect(200);
        return "/populations/" + id;
    }

    /** It activates nothing, which spares the next one a comparison. */
    public static String request(int steps) {
        return "{'methods': ['NPMLE'], 'iterations': 5, 'activate': false, 'nodes': {'steps': " + steps
                + ", 'count': 120}}";
    }

    public static Api.Reply submit(Api api, String population, String request, String idempotencyKey) {
        return api.send(api.request(population + "/estimations")
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", idempotencyKey)
                .POST(java.net.http.HttpRequest.BodyPublishers.ofString(request.replace('\'', '"'))));
    }

    /** The nodes and weights of a finished estimation's NPMLE, to the last bit. */
    public static String result(Api api, JsonNode estimation) {
        assertThat(estimation.get("status").asString())
                .as(estimation.toString())
                .isEqualTo("SUCCEEDED");
        return api.get("/priors/"
                        + Estimates.prior(estimation, "NPMLE", "").get("id").asString() + "/nodes")
                .expect(200)
                .toString();
    }
}
