package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A plain HTTP client for a running service. Paths are taken to be under {@code prefix}. */
public record Api(String address, String key, String prefix) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public Api(String address, String key) {
        this(address, key, "/api/v2");
    }

    /** The same caller under {@code /api/v1}. */
    public Api v1() {
        return new Api(address, key, "/api/v1");
    }

    public record Reply(int status, java.net.http.HttpHeaders headers, String text) {
        /** The body, once the status is known to be the expected one. */
        public JsonNode expect(int expected) {
            assertThat(status).as(text).isEqualTo(expected);
            return JsonMapper.shared().readTree(text);
        }

        public String header(String name) {
            return headers.firstValue(name).orElse("");
        }

        /** The entries of a problem document with this status, each as "location: message". */
        public List<String> problems(int expected) {
            JsonNode problem = expect(expected);
            assertThat(header("Content-Type")).startsWith("application/problem+json");
            assertThat(problem.get("status").asInt()).isEqualTo(expected);
            assertThat(problem.get("title").asString()).isNotBlank();
            assertThat(problem.get("detail").asString()).isNotBlank();
            return problem.get("errors")
                    .valueStream()
                    .map(e -> e.get("location").asString() + ": "
                            + e.get("message").asString())
                    .toList();
        }

        /** The one entry of a problem document with this status. */
        public String problem(int expected) {
            List<String> problems = problems(expected);
            assertThat(problems).hasSize(1);
            return problems.get(0);
        }
    }

    public Reply get(String path) {
        return send(request(path).GET());
    }

    public Reply delete(String path) {
        return send(request(path).DELETE());
    }

    /** Single quotes in {@code json} stand for double quotes. */
    public Reply post(String path, String json) {
        return post(path, "application/json", json.replace('\'', '"'));
    }

    /** Single quotes in {@code json} stand for double quotes. */
    public Reply put(String path, String json) {
        return send("PUT", path, "application/json", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    }

    public Reply post(String path, String contentType, String body) {
        return send("POST", path, contentType, body.getBytes(StandardCharsets.UTF_8));
    }

    public Reply send(String method, String path, String contentType, byte[] body) {
        return send(request(path)
                .header("Content-Type", contentType)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    public HttpRequest.Builder request(String path) {
        return anonymous(prefix + path).header("Authorization", "Bearer " + key);
    }

    /** A request without a key, for a path from the root. */
    public HttpRequest.Builder anonymous(String path) {
        return HttpRequest.newBuilder(URI.create(address + path)).timeout(Duration.ofMinutes(2));
    }

    public Reply send(HttpRequest.Builder request) {
        try {
            var response = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Single quotes stand for double quotes. */
    public static JsonNode json(String text) {
        return JsonMapper.shared().readTree(text.replace('\'', '"'));
    }
}
