package dev.priory.releases;

import dev.priory.testing.Api;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * An estimation that was queued when the database was dumped.
 *
 * @param result what the release made of it; null where the request left the choice of methods to the service, which
 *     a later release may make differently
 */
record FinishedJob(String path, @Nullable JsonNode result) {
    static JsonNode await(Api api, String estimation) {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofMillis(200))
                .until(() -> Exchange.get(api, estimation).answer(), answer -> answer.has("finishedAt"));
    }

    /** The finished estimation, with the nodes and weights of its priors. */
    static JsonNode resultOf(Api api, String estimation) {
        ObjectNode result = JsonNodeFactory.instance.objectNode().set("estimation", await(api, estimation));
        ArrayNode nodes = result.putArray("nodes");
        for (JsonNode prior : result.at("/estimation/priors")) {
            if (prior.get("nodeCount").asInt() <= Questions.MOST_NODES_LISTED) {
                nodes.add(Exchange.get(
                                api,
                                Exchange.apiOf(estimation) + "/priors/"
                                        + prior.get("id").asString() + "/nodes")
                        .answer());
            }
        }
        return result;
    }
}
