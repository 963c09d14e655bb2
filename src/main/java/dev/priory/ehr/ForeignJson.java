package dev.priory.ehr;

import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Documents;
import dev.priory.platform.web.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads JSON whose shape another standard defines, within limits. */
public final class ForeignJson {
    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_DEPTH = 64;
    private static final int MAX_TOKENS = 3_000_000;
    private static final JsonMapper SYNTAX = Documents.syntax(MAX_DEPTH, MAX_TOKENS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private ForeignJson() {}

    public static String text(InputStream body) throws IOException {
        byte[] bytes = body.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE,
                    "",
                    "the body is larger than the limit of " + MAX_BYTES + " bytes; send it in parts");
        }
        try {
            return Text.decode(bytes);
        } catch (CharacterCodingException e) {
            throw ApiException.malformed("", "the body is not UTF-8 text");
        }
    }

    /** The message of a refusal never quotes the text, which may hold an access token. */
    public static JsonNode object(String text) {
        JsonNode tree;
        try {
            tree = SYNTAX.readTree(text);
        } catch (StreamConstraintsException | NumberFormatException e) {
            throw ApiException.malformed(
                    "",
                    "the JSON is past a limit: " + MAX_DEPTH + " levels of nesting, " + MAX_TOKENS
                            + " tokens, or the size of a number");
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            throw ApiException.malformed(
                    at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr(),
                    "this is not one valid JSON document, or it repeats a field");
        }
        if (!tree.isObject()) {
            throw ApiException.malformed("", "a JSON object is needed");
        }
        return tree;
    }

    /** The text at a JSON pointer. Empty where there is none, or none that could be stored. */
    public static String string(JsonNode node, String pointer) {
        JsonNode value = node.at(pointer);
        return value.isString() && Text.isStorable(value.asString()) ? value.asString() : "";
    }

    /** The elements of the array at a JSON pointer, if there is one. */
    public static List<JsonNode> list(JsonNode node, String pointer) {
        return node.at(pointer).isArray() ? node.at(pointer).valueStream().toList() : List.of();
    }
}
