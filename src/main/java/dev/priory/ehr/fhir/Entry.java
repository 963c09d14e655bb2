package dev.priory.ehr.fhir;

import static dev.priory.ehr.ForeignJson.string;

import dev.priory.platform.Digests;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    static final String ID = "[A-Za-z0-9.-]{1,64}";
    private static final Pattern RESTFUL = Pattern.compile(
            "(?:(https?://[!-~&&[^/]][!-~]{0,500})/)?([A-Z][A-Za-z]{1,40})/(" + ID + ")(?:/_history/" + ID + ")?");

    /** A reference by type and id. The base is empty where it is relative. */
    record Address(String base, String type, String id) {
        static Optional<Address> of(String reference) {
            Matcher parts = RESTFUL.matcher(reference);
            return parts.matches()
                    ? Optional.of(
                            new Address(Objects.requireNonNullElse(parts.group(1), ""), parts.group(2), parts.group(3)))
                    : Optional.empty();
        }
    }

    static Entry of(String location, String fullUrl, JsonNode resource) {
        String type = string(resource, "/resourceType");
        String id = string(resource, "/id").matches(ID)
                ? string(resource, "/id")
                : Address.of(fullUrl).map(Address::id).orElse("");
        String identifier = string(resource, "/identifier/0/value");
        String key = !id.isEmpty()
                ? type + "/" + id
                : identifier.isEmpty()
                        ? ""
                        : type + "?identifier="
                                + Digests.of(string(resource, "/identifier/0/system") + "|" + identifier);
        return type.matches("[A-Za-z]{1,40}")
                ? new Entry(location, fullUrl, key, resource, null)
                : faulty(location, "this is not a FHIR resource: it has no resourceType");
    }

    static Entry faulty(String location, String fault) {
        return new Entry(location, "", "", JsonMapper.shared().createObjectNode(), fault);
    }

    String type() {
        return string(resource, "/resourceType");
    }

    String status() {
        return string(resource, "/status");
    }

    boolean isClinical() {
        return type().equals("Observation") || type().equals("MedicationAdministration");
    }

    /** The server that this came from, or empty. */
    String base() {
        return Address.of(fullUrl).map(Address::base).orElse("");
    }
}
