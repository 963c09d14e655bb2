package dev.priory.platform.web;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import tools.jackson.databind.JsonNode;

/** A request body with one more check. That sees the document once it is known to fit its record, and throws to refuse it. */
public record ScreenedBody(HttpInputMessage message, Consumer<JsonNode> check) implements HttpInputMessage {
    @Override
    public InputStream getBody() throws IOException {
        return message.getBody();
    }

    @Override
    public HttpHeaders getHeaders() {
        return message.getHeaders();
    }
}
