package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.platform.Digests;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * One resource of a request, as JSON.
 *
 * @param key what names this resource in all its versions; empty where nothing does
 * @param fault why there is no resource, where there is none
 */
public record Entry(
        String location,
        String fullUrl,
        String key,
        JsonNode resource,
        @Nullable String fault) {
    /** The ids that FHIR allows. */
    public static final String ID = "[A-Za-z0-9.-]{1,64}";

    /** The ids that servers send, which may be longer and have other signs. */
    private static final String SENT_ID = "[!-~&&[^/#?]]++";

    private static final int LONGEST_KEPT_ID = 128;

    private static final int MAX_IDENTIFIERS = 10;
    private static final List<String> CLINICAL = List.of("Observation", "MedicationAdministration");
    private static final Pattern RESTFUL =
            Pattern.compile("(?:(https?://[!-~&&[^/]][!-~]{0,500})/)?([A-Z][A-Za-z]{1,40})/(" + SENT_ID
                    + ")(?:/_history/" + SENT_ID + ")?");

    /** A reference by type and id. The base is empty where it is relative. */
    public record Address(String base, String type, String id) {
        static Optional<Address> of(String reference) {
            Matcher parts = RESTFUL.matcher(reference);
            return parts.matches()
                    ? Optional.of(new Address(
                            Objects.requireNonNullElse(parts.group(1), ""), parts.group(2), shortened(parts.group(3))))
                    : Optional.empty();
        }
    }

    public static Entry of(String location, String fullUrl, JsonNode resource) {
        String type = string(resource, "/resourceType");
        String id = string(resource, "/id").matches(SENT_ID)
                ? shortened(string(resource, "/id"))
                : Address.of(fullUrl).map(Address::id).orElse("");
        String key = id.isEmpty() ? identifiers(resource).findFirst().orElse("") : type + "/" + id;
        for (String needed : CLINICAL) {
            if (needed.equalsIgnoreCase(type) && !needed.equals(type)) {
                return faulty(location, "the resourceType must be written " + needed);
            }
        }
        return type.matches("[A-Za-z]{1,40}")
                ? new Entry(location, fullUrl, key, resource, null)
                : faulty(location, "this is not a FHIR resource: it has no resourceType");
    }

    /** An id too long for the database's indexes is known by its digest. */
    public static String shortened(String id) {
        return id.length() <= LONGEST_KEPT_ID ? id : Digests.of(id);
    }

    /** The key of the resource that a reference by type and id names. Any other reference stays as it is. */
    public static String keyOf(String reference) {
        return Address.of(reference)
                .map(address -> address.type() + "/" + address.id())
                .orElse(reference);
    }

    private static Stream<String> identifiers(JsonNode resource) {
        return list(resource, "/identifier").stream()
                .filter(identifier -> !string(identifier, "/value").isEmpty())
                .limit(MAX_IDENTIFIERS)
                .map(identifier -> string(resource, "/resourceType") + "?identifier="
                        + Digests.of(string(identifier, "/system") + "|" + string(identifier, "/value")));
    }

    static Entry faulty(String location, String fault) {
        return new Entry(location, "", "", JsonMapper.shared().createObjectNode(), fault);
    }

    public String type() {
        return string(resource, "/resourceType");
    }

    public String status() {
        return string(resource, "/status");
    }

    public boolean isClinical() {
        return CLINICAL.contains(type());
    }

    boolean isDose() {
        return type().equals("MedicationAdministration");
    }

    /** Whether it may contain Observations, and can be known again. */
    public boolean holdsResults() {
        return !key.isEmpty()
                && !key.contains("#")
                && (type().equals("DiagnosticReport") || type().equals("Observation"));
    }

    /** All that it is known by, the surest first. What it says is one name, so that resending it changes nothing. */
    public List<String> names(@Nullable String patientId, Statement statement) {
        var names = new ArrayList<String>();
        if (!key.isEmpty()) {
            names.add(key);
        }
        if (key.contains("#")) {
            names.add(key.substring(0, key.indexOf('#') + 1));
        }
        identifiers(resource).forEach(names::add);
        if (statement instanceof Statement.Dated || statement instanceof Statement.TimeZero) {
            names.add(Digests.of(patientId + " " + statement.fingerprint()));
        }
        return names.isEmpty() ? List.of(Digests.of(patientId + " " + resource)) : names;
    }

    /** The name that the results in it share. */
    public String nameOfContained() {
        return key + "#";
    }

    String keyOfContained(int index) {
        String id = string(resource, "/contained/" + index + "/id");
        return key.isEmpty() ? "" : nameOfContained() + (id.matches(SENT_ID) ? shortened(id) : "[" + index + "]");
    }

    public Set<String> keysOfContained() {
        return IntStream.range(0, list(resource, "/contained").size())
                .mapToObj(this::keyOfContained)
                .collect(Collectors.toSet());
    }

    /** For a message. */
    public String label() {
        return key.isEmpty() || key.contains("?") ? type() : key;
    }

    public static String labelOf(List<String> names) {
        return names.stream()
                .filter(name -> name.contains("/") && !name.contains("?"))
                .findFirst()
                .orElse("A resource without an id");
    }

    /** The server that this came from, or empty. */
    String base() {
        return Address.of(fullUrl).map(Address::base).orElse("");
    }
}
