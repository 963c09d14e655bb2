package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.ForeignJson;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import java.util.ArrayList;
import java.util.List;
import org.springframework.http.HttpStatus;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Takes a request apart into its resources, so that a fault in one is that one's alone. */
public final class Entries {
    private static final int MAX_ENTRIES = 50_000;

    private final List<Entry> entries = new ArrayList<>();
    private final List<String> gaps = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private boolean withheld;

    /** One resource, a Bundle, or NDJSON. */
    public static Entries of(String body, boolean declaredNdjson) {
        var entries = new Entries();
        if (!declaredNdjson && !looksLikeNdjson(body)) {
            JsonNode resource = ForeignJson.object(body);
            if (string(resource, "/resourceType").isEmpty()) {
                throw new InvalidInputException("resourceType", "send a FHIR resource, a Bundle or NDJSON");
            }
            entries.add("", "", resource);
            return entries;
        }
        int number = 0;
        for (String line : (Iterable<String>) body.lines()::iterator) {
            number++;
            if (!line.isBlank()) {
                entries.addLine("line " + number, line);
            }
        }
        return entries;
    }

    /** In one document, no object can follow another without a comma. */
    private static boolean looksLikeNdjson(String body) {
        List<String> first = body.lines()
                .filter(line -> !line.isBlank())
                .limit(2)
                .map(String::strip)
                .toList();
        return first.size() == 2 && first.get(0).endsWith("}") && first.get(1).startsWith("{");
    }

    private void addLine(String location, String line) {
        JsonNode resource;
        try {
            resource = ForeignJson.object(line);
        } catch (ApiException e) {
            add(Entry.faulty(location, String.valueOf(e.getMessage())));
            return;
        }
        add(location, "", resource);
    }

    public void add(String location, String fullUrl, JsonNode resource) {
        Entry entry = Entry.of(location, fullUrl, resource);
        if (entry.type().equals("Bundle")) {
            addBundle(location.isEmpty() ? "" : location + ".", resource);
            return;
        }
        add(entry);
        if (entry.type().equals("OperationOutcome")) {
            List<JsonNode> issues = list(resource, "/issue").stream()
                    .filter(issue -> !string(issue, "/severity").equals("information"))
                    .toList();
            withheld |= issues.stream().anyMatch(issue -> string(issue, "/code").matches("suppressed|forbidden"));
            if (!issues.isEmpty()) {
                (issues.stream().allMatch(Entries::leavesTheSearchWhole) ? remarks : gaps)
                        .add("the server reported a problem with its search, at " + location);
            }
        }
        if (entry.type().equals("DiagnosticReport") || entry.type().equals("Observation")) {
            addContained(entry);
        }
    }

    private static boolean leavesTheSearchWhole(JsonNode issue) {
        return string(issue, "/severity").equals("warning")
                && !string(issue, "/code")
                        .matches("incomplete|too-costly|timeout|throttled|transient|exception|no-store");
    }

    private void addBundle(String prefix, JsonNode bundle) {
        List<JsonNode> items = list(bundle, "/entry");
        if (bundle.has("entry") && !bundle.get("entry").isArray()) {
            add(Entry.faulty(prefix + "entry", "a Bundle's entry must be a list"));
        }
        for (int i = 0; i < items.size(); i++) {
            JsonNode item = items.get(i);
            String location = prefix + "entry[" + i + "]";
            if (string(item, "/request/method").equals("DELETE")) {
                add(deletion(location, string(item, "/request/url"), string(item, "/fullUrl")));
            } else {
                add(location, string(item, "/fullUrl"), item.path("resource"));
            }
        }
        long matches = items.stream()
                .filter(item -> !string(item, "/search/mode").matches("include|outcome"))
                .filter(item -> !string(item, "/resource/resourceType").equals("OperationOutcome"))
                .count();
        if (list(bundle, "/link").stream()
                        .anyMatch(link -> string(link, "/relation").matches("next|prev|previous"))
                || bundle.path("total").asDouble(0) > matches) {
            gaps.add((prefix.isEmpty() ? "the Bundle" : prefix.substring(0, prefix.length() - 1))
                    + " is one page of a longer result");
        }
    }

    private static Entry deletion(String location, String url, String fullUrl) {
        return Entry.Address.of(url)
                .map(address -> Entry.of(
                        location,
                        address.base().isEmpty() ? fullUrl : url,
                        JsonMapper.shared()
                                .createObjectNode()
                                .put("resourceType", address.type())
                                .put("id", address.id())
                                .put("status", "entered-in-error")))
                .orElseGet(() -> Entry.faulty(location, "a deletion must name its resource as Type/id"));
    }

    /** A contained result has its report's version, and is withdrawn with it. */
    private void addContained(Entry report) {
        List<JsonNode> contained = list(report.resource(), "/contained");
        List<JsonNode> specimens = contained.stream()
                .filter(resource -> string(resource, "/resourceType").equals("Specimen"))
                .toList();
        for (int i = 0; i < contained.size(); i++) {
            if (contained.get(i) instanceof ObjectNode result
                    && string(result, "/resourceType").equals("Observation")) {
                ObjectNode copy = result.deepCopy();
                for (String field : List.of("meta", "subject", "issued")) {
                    if (!copy.has(field) && report.resource().has(field)) {
                        copy.set(field, report.resource().get(field));
                    }
                }
                // A reference within a report leads to what the report contains.
                if (!specimens.isEmpty() && !copy.has("contained")) {
                    copy.putArray("contained").addAll(specimens);
                }
                if (Version.isWithdrawn(report.status())) {
                    copy.put("status", "entered-in-error");
                } else if (report.status().matches("amended|corrected|appended")
                        && !report.key().isEmpty()
                        && string(copy, "/status").equals("final")) {
                    copy.put("status", "corrected");
                }
                add(new Entry(
                        (report.location().isEmpty() ? "" : report.location() + ".") + "contained[" + i + "]",
                        report.fullUrl(),
                        report.keyOfContained(i),
                        copy,
                        null));
            }
        }
    }

    private void add(Entry entry) {
        if (entries.size() == MAX_ENTRIES) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE,
                    "",
                    "a request holds at most " + MAX_ENTRIES + " resources; send it in parts");
        }
        entries.add(entry);
    }

    public List<Entry> all() {
        return entries;
    }

    /** The signs that the sender has more than it sent. */
    public List<String> gaps() {
        return gaps;
    }

    /** The warnings of searches that still succeeded. */
    public List<String> remarks() {
        return remarks;
    }

    /** Whether a search says that it may have kept back records which the sender is not allowed to see. */
    public boolean mayBeWithheld() {
        return withheld;
    }
}
