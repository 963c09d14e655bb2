package dev.priory.platform.web;

import java.nio.charset.CharacterCodingException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/** Reads a user's JSON or YAML into a record, strictly, and says where it is wrong. */
@Component
public class Documents {
    static final int MAX_DEPTH = 32;
    private static final long MAX_TOKENS = 5_000_000;

    /** Decimals are kept as written, because a number may stand for text: a formula, or a patient's id. */
    private static final JsonMapper SYNTAX = syntax(MAX_DEPTH, MAX_TOKENS)
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private final JsonMapper mapper;

    Documents(JsonMapper mapper) {
        this.mapper = mapper;
    }

    /** Parses within these limits, refuses a repeated field, and keeps decimals exact. */
    public static JsonMapper.Builder syntax(int maxDepth, long maxTokens) {
        return JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxNestingDepth(maxDepth)
                                .maxTokenCount(maxTokens)
                                .build())
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .build())
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    }

    public <T> T readJson(byte[] document, Class<T> type) {
        return readJson(document, type, tree -> {});
    }

    public <T> T readYaml(byte[] document, Class<T> type) {
        return readYaml(document, type, tree -> {});
    }

    <T> T readJson(byte[] document, Class<T> type, Consumer<JsonNode> check) {
        return bind(parseJson(decode(document)), type, check);
    }

    <T> T readYaml(byte[] document, Class<T> type, Consumer<JsonNode> check) {
        return bind(YamlTree.parse(decode(document)), type, check);
    }

    private <T> T bind(@Nullable JsonNode tree, Class<T> type, Consumer<JsonNode> check) {
        if (tree == null) {
            throw ApiException.malformed("", "the body is empty");
        }
        JsonNode conformed = RecordValidator.conform(tree, type, mapper);
        check.accept(conformed);
        return mapper.treeToValue(conformed, type);
    }

    private static String decode(byte[] document) {
        try {
            return Text.decode(document);
        } catch (CharacterCodingException e) {
            throw ApiException.malformed("", "the body is not UTF-8 text");
        }
    }

    private static @Nullable JsonNode parseJson(String text) {
        try (JsonParser parser = SYNTAX.createParser(text)) {
            JsonNode tree = parser.readValueAsTree();
            if (parser.nextToken() != null) {
                throw ApiException.malformed(
                        position(parser.currentTokenLocation()), "there is more text after the JSON document");
            }
            return tree;
        } catch (StreamConstraintsException e) {
            throw ApiException.malformed("", "the JSON is too large: " + withoutJargon(e));
        } catch (JacksonException e) {
            throw ApiException.malformed(position(e.getLocation()), "this is not valid JSON: " + withoutJargon(e));
        } catch (NumberFormatException e) {
            throw ApiException.malformed("", "the JSON holds a number whose exponent is out of range");
        }
    }

    /** The parser's messages end in advice for programmers, such as which of its features to enable. */
    private static String withoutJargon(JacksonException e) {
        return e.getOriginalMessage()
                .replaceAll(
                        "(?s)(: enable `| \\((start marker|for \\w+ starting|not recognized)).*|, from `[^`]*`", "");
    }

    private static String position(@Nullable TokenStreamLocation at) {
        return at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr();
    }
}
