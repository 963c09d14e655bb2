package dev.priory.platform.web;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Parses YAML to a tree without guessing types. An unquoted scalar stays a {@link Plain} until {@link RecordValidator} knows what
 * its field wants, so {@code on}, {@code true} and {@code 007} are text wherever text is expected.
 */
final class YamlTree {
    /** Counts values and characters, with every alias at its full size. */
    private static final int MAX_SIZE = 8_000_000;

    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    record Plain(String text) {}

    private record Anchored(JsonNode node, long size) {}

    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long size;

    private YamlTree(String text) {
        events = new Parse(LoadSettings.builder().setCodePointLimit(MAX_SIZE).build())
                .parseString(text)
                .iterator();
    }

    /** Null for a text that holds no document. */
    static @Nullable JsonNode parse(String text) {
        try {
            return new YamlTree(text).document();
        } catch (MarkedYamlEngineException e) {
            throw ApiException.malformed(
                    position(e.getProblemMark()),
                    "this is not valid YAML: " + e.getProblem()
                            + ". Inside { } or [ ], put quotes around a formula that holds a comma");
        } catch (YamlEngineException e) {
            throw ApiException.malformed("", "this is not valid YAML: " + e.getMessage());
        }
    }

    private @Nullable JsonNode document() {
        events.next();
        if (events.next().getEventId() == Event.ID.StreamEnd) {
            return null;
        }
        JsonNode root = node(events.next(), 0);
        events.next();
        Event next = events.next();
        if (next.getEventId() != Event.ID.StreamEnd) {
            throw refuse(next, "a second document starts here; send one at a time");
        }
        return root;
    }

    private JsonNode node(Event event, int depth) {
        if (depth > Documents.MAX_DEPTH) {
            throw refuse(event, "the document is nested more than " + Documents.MAX_DEPTH + " levels deep");
        }
        if (event instanceof AliasEvent alias) {
            Anchored target = anchors.get(alias.getAlias().getValue());
            if (target == null) {
                throw refuse(
                        event,
                        "no complete value has the anchor '&" + alias.getAlias().getValue() + "'");
            }
            grow(event, target.size());
            return target.node();
        }
        long before = size;
        JsonNode node =
                event instanceof ScalarEvent scalar ? scalar(scalar) : collection((CollectionStartEvent) event, depth);
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(node, size - before)));
        return node;
    }

    private JsonNode scalar(ScalarEvent event) {
        refuseTag(event, event.getTag());
        String text = event.getValue();
        grow(event, 1L + text.length());
        if (!event.isPlain()) {
            return NODES.stringNode(text);
        }
        return NULLS.contains(text) ? NODES.nullNode() : NODES.pojoNode(new Plain(text));
    }

    private JsonNode collection(CollectionStartEvent start, int depth) {
        refuseTag(start, start.getTag());
        grow(start, 4);
        if (start.getEventId() == Event.ID.SequenceStart) {
            ArrayNode list = NODES.arrayNode();
            for (Event item = events.next(); item.getEventId() != Event.ID.SequenceEnd; item = events.next()) {
                list.add(node(item, depth + 1));
            }
            return list;
        }
        ObjectNode map = NODES.objectNode();
        for (Event key = events.next(); key.getEventId() != Event.ID.MappingEnd; key = events.next()) {
            if (!(key instanceof ScalarEvent name)) {
                throw refuse(key, "a key must be a name");
            }
            if (name.getValue().equals("<<")) {
                throw refuse(key, "merge keys (<<) are not supported; write the fields out");
            }
            if (map.has(name.getValue())) {
                throw refuse(key, "the key '" + name.getValue() + "' appears twice");
            }
            scalar(name);
            map.set(name.getValue(), node(events.next(), depth + 1));
        }
        return map;
    }

    /** Dropping a tag would turn the condition {@code ! x} into {@code x}. */
    private static void refuseTag(Event event, Optional<String> tag) {
        if (tag.isPresent()) {
            throw refuse(event, "tags (a value that starts with '!') are not supported");
        }
    }

    private void grow(Event event, long by) {
        size += by;
        if (size > MAX_SIZE) {
            throw refuse(
                    event, "with its aliases written out, the document is larger than " + MAX_SIZE + " characters");
        }
    }

    private static ApiException refuse(Event event, String message) {
        return ApiException.malformed(position(event.getStartMark()), message);
    }

    private static String position(Optional<Mark> mark) {
        return mark.map(m -> "line " + (m.getLine() + 1) + ", column " + (m.getColumn() + 1))
                .orElse("");
    }
}
