package dev.priory.platform.web;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;
import tools.jackson.databind.JsonNode;

/** Sends every {@code @RequestBody} record through {@link Documents}. */
final class DocumentConverter extends AbstractHttpMessageConverter<Object> {
    private final Documents documents;

    DocumentConverter(Documents documents) {
        super(
                MediaType.APPLICATION_JSON,
                new MediaType("application", "*+json"),
                MediaType.APPLICATION_YAML,
                new MediaType("application", "x-yaml"),
                new MediaType("text", "yaml"),
                new MediaType("text", "x-yaml"));
        this.documents = documents;
    }

    @Override
    protected boolean supports(Class<?> type) {
        return type.isRecord();
    }

    @Override
    protected Object readInternal(Class<?> type, HttpInputMessage message) throws IOException {
        byte[] body = message.getBody().readAllBytes();
        MediaType mediaType = message.getHeaders().getContentType();
        Consumer<JsonNode> check = message instanceof ScreenedBody screened ? screened.check() : tree -> {};
        return mediaType != null && mediaType.getSubtype().endsWith("yaml")
                ? documents.readYaml(body, type, check)
                : documents.readJson(body, type, check);
    }

    @Override
    protected boolean canWrite(@Nullable MediaType mediaType) {
        return false;
    }

    @Override
    protected void writeInternal(Object value, HttpOutputMessage message) {
        throw new UnsupportedOperationException("this converter only reads");
    }
}
