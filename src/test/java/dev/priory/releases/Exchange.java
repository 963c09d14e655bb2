package dev.priory.releases;

import dev.priory.testing.Api;
import java.net.http.HttpRequest;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.StringNode;

/**
 * A request and its answer.
 *
 * @param path from the root, so that it names the version of the API
 * @param key null for the admin key
 * @param answer a string where the answer is not JSON
 */
record Exchange(
        String method,
        String path,
        @Nullable String key,
        @Nullable JsonNode body,
        int status,
        JsonNode answer) {
    static Exchange send(Api api, String method, String path, @Nullable String key, @Nullable JsonNode body) {
        HttpRequest.Builder request =
                api.anonymous(path).header("Authorization", "Bearer " + (key == null ? api.key() : key));
        if (body == null || body.isNull()) {
            request.method(method, HttpRequest.BodyPublishers.noBody());
        } else {
            request.header("Content-Type", "application/json")
                    .method(method, HttpRequest.BodyPublishers.ofString(body.toString()));
        }
        Api.Reply reply = api.send(request);
        JsonNode answer = reply.header("Content-Type").contains("json")
                ? JsonMapper.shared().readTree(reply.text())
                : StringNode.valueOf(reply.text());
        return new Exchange(method, path, key, body, reply.status(), answer);
    }

    static Exchange get(Api api, String path) {
        return send(api, "GET", path, null, null).succeeded();
    }

    /** The start of a path that names the version of the API, such as {@code /api/v1}. */
    static String apiOf(String path) {
        return path.substring(0, path.indexOf('/', "/api/".length()));
    }

    Exchange repeatAt(Api api) {
        return send(api, method, path, key, body);
    }

    Exchange succeeded() {
        if (status >= 300) {
            throw new AssertionError(method + " " + path + " got " + status + ": " + answer);
        }
        return this;
    }
}
