package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.fhir.read.Entry.Address;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Resolves references within one request. Nothing is ever fetched. */
public final class References {
    private final Map<String, Entry> targets = new HashMap<>();
    private final Set<String> ambiguous = new HashSet<>();

    public References(List<Entry> entries) {
        for (Entry entry : entries) {
            if (entry.type().matches("Patient|Medication|Substance|Specimen")) {
                index(entry.fullUrl(), entry);
                index(entry.base() + "/" + entry.key(), entry);
                index(entry.key(), entry);
                list(entry.resource(), "/identifier")
                        .forEach(identifier -> index(entry.type() + "?identifier=" + token(identifier), entry));
            }
        }
    }

    private void index(String name, Entry entry) {
        Entry other = name.isEmpty() ? null : targets.put(name, entry);
        if (other != null
                && !(other.key().equals(entry.key())
                        && (other.base().equals(entry.base()) || !name.equals(entry.key())))) {
            ambiguous.add(name);
        }
    }

    private static String token(JsonNode identifier) {
        return string(identifier, "/system") + "|" + string(identifier, "/value");
    }

    private Optional<Entry> target(String name) {
        return ambiguous.contains(name) ? Optional.empty() : Optional.ofNullable(targets.get(name));
    }

    /** A relative reference is on the server of the entry that holds it. */
    private static Optional<Address> address(String reference, Entry from) {
        return Address.of(reference)
                .map(address ->
                        address.base().isEmpty() ? new Address(from.base(), address.type(), address.id()) : address);
    }

    public Optional<Address> patientOf(Entry entry) {
        String reference = string(entry.resource(), "/subject/reference");
        return address(reference, entry)
                .or(() -> target(
                                reference.isEmpty()
                                        ? "Patient?identifier="
                                                + token(entry.resource().at("/subject/identifier"))
                                        : reference)
                        .flatMap(patient -> address(patient.key(), patient)))
                .filter(address -> address.type().equals("Patient"));
    }

    /** The resource that is contained in {@code from} under this reference, or is in the request. */
    Optional<JsonNode> resolve(String reference, Entry from) {
        if (reference.startsWith("#")) {
            return list(from.resource(), "/contained").stream()
                    .filter(resource -> reference.equals("#" + string(resource, "/id")))
                    .findFirst();
        }
        return target(address(reference, from)
                        .map(at -> at.base() + "/" + at.type() + "/" + at.id())
                        .orElse(reference))
                // An entry that names no server, such as a draft, can mean only the one resource with this id.
                .or(() -> from.base().isEmpty() ? target(reference) : Optional.empty())
                .map(Entry::resource);
    }

    /** The servers that an entry and its patient are said to be on. */
    public Stream<String> serversOf(Entry entry) {
        return Stream.concat(Stream.of(entry.base()), patientOf(entry).map(Address::base).stream())
                .filter(base -> !base.isEmpty());
    }
}
