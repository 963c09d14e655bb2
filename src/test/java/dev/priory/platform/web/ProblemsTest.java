package dev.priory.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProblemsTest {
    private final Api api = TestService.api();

    @Test
    void everyRefusalIsAProblemDocument() {
        assertThat(api.get("/nothing").problem(404)).contains("no such route");
        assertThat(api.get("/models/nothing").problem(404)).contains("no model 'nothing'");
        assertThat(api.put("/models", "{}").problem(405)).contains("PUT is not allowed");
        assertThat(api.delete("/models").header("Allow")).contains("GET", "POST");
        assertThat(api.send(api.request("/models").header("Accept", "text/html"))
                        .problem(406))
                .startsWith("Accept");
        for (String type :
                List.of("application/x-www-form-urlencoded", "text/plain", "multipart/form-data", "nonsense")) {
            assertThat(api.post("/populations", type, "{}").problem(415)).startsWith("Content-Type");
        }
        assertThat(api.post("/populations", "").problem(400)).contains("missing");
        assertThat(api.post("/populations", "{\n 'id': }").problem(400)).startsWith("line 2, column");
        assertThat(api.post("/populations", "null").problem(422)).contains("expected an object");
        assertThat(api.post("/populations", "{'id': 'a', 'modle': 'spring'}").problems(422))
                .containsExactly("modle: unknown field 'modle'; did you mean 'model'?", "model: a value is required");
        assertThat(api.get("/models/a%00b").problem(400)).contains("path");
        assertThat(api.get("/models/a%2Fb").problem(400)).contains("path");
    }

    @Test
    void queryParametersAreCheckedLikeFields() {
        assertThat(api.get("/models?sise=1").problem(400)).contains("did you mean 'size'?");
        assertThat(api.get("/models?size=0").problem(400)).startsWith("size: must be");
        assertThat(api.get("/models?page=-1").problem(400)).startsWith("page: must be");
        assertThat(api.get("/models?page=x").problem(400)).startsWith("page: 'x' is not a whole number");
        assertThat(api.get("/models?page=1&page=2").problem(400)).contains("one value");
    }

    @Test
    void aBodyAboveTheLimitIsRefusedWithOrWithoutALength() {
        byte[] body = " ".repeat(TestService.MAX_BODY_BYTES + 1).getBytes(StandardCharsets.US_ASCII);
        for (var publisher : List.of(
                HttpRequest.BodyPublishers.ofByteArray(body),
                HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))) {
            var reply = api.send(api.request("/models")
                    .header("Content-Type", "application/json")
                    .POST(publisher));
            assertThat(reply.problem(413)).contains("larger than the limit");
        }
    }

    @Test
    void aWriteWhoseAnswerWouldBeRefusedIsNotMade() {
        assertThat(api.send(api.request("/populations")
                                .header("Accept", "text/html")
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString(
                                        "{\"id\": \"unanswered\", \"model\": \"spring\"}")))
                        .problem(406))
                .startsWith("Accept");

        api.get("/populations/unanswered").problem(404);
    }
}
