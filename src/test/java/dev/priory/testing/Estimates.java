package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;

/** Runs estimations over HTTP. */
public final class Estimates {
    /** On the example springs, this would take many minutes. */
    public static final String ENDLESS =
            "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 2000}, 'iterations': 1000000}";

    private Estimates() {}

    /** The path of the submitted estimation. */
    public static String submit(Api api, String population, String request) {
        return "/estimations/"
                + api.post(population + "/estimations", request)
                        .expect(202)
                        .get("id")
                        .asString();
    }

    /** The estimation, once it has succeeded. */
    public static JsonNode run(Api api, String population, String request) {
        JsonNode estimation = await(api, submit(api, population, request), e -> e.has("finishedAt"));
        assertThat(estimation.get("status").asString())
                .as(estimation.toString())
                .isEqualTo("SUCCEEDED");
        return estimation;
    }

    public static JsonNode await(Api api, String estimation, Predicate<JsonNode> condition) {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(50))
                .until(() -> api.get(estimation).expect(200), condition);
    }

    public static boolean isComputing(JsonNode estimation) {
        return estimation.get("status").asString().equals("RUNNING")
                && !estimation.at("/progress/stage").asString().equals("starting");
    }

    /** The estimation's prior by this method, for a diagnosis or, with "", for the whole population. */
    public static JsonNode prior(JsonNode estimation, String method, String diagnosis) {
        return estimation
                .get("priors")
                .valueStream()
                .filter(p -> p.get("method").asString().equals(method)
                        && p.path("diagnosis").asString("").equals(diagnosis))
                .findFirst()
                .orElseThrow();
    }
}
