package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.fhir.read.Entries;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.MissingMedications;
import dev.priory.ehr.fhir.read.Person;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.web.ApiException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import tools.jackson.databind.JsonNode;

/**
 * What we keep of a call. Its access token is not among it.
 *
 * @param drafts the unsigned orders; null where the call has none to give
 * @param selections those of them that were just chosen; empty for all
 */
record HookCall(
        String hook,
        String patientId,
        String fhirServer,
        Entries entries,
        @Nullable List<Entry> drafts,
        Set<String> selections) {
    /** @param server where the rest of a missing or paged prefetch may be read; null for nowhere */
    static HookCall of(JsonNode call, List<HookService> services, ModelSpec model, @Nullable FhirServer server) {
        for (String field : List.of("hook", "hookInstance", "context.userId", "context.patientId")) {
            if (string(call, "/" + field.replace('.', '/')).isEmpty()) {
                throw ApiException.malformed(field, "a text is required");
            }
        }
        HookService service = services.stream()
                .filter(one -> one.hook().equals(string(call, "/hook")))
                .findFirst()
                .orElseThrow(() -> ApiException.malformed(
                        "hook",
                        "this service answers only "
                                + services.stream().map(HookService::hook).collect(Collectors.joining(", "))));
        String patientId = string(call, "/context/patientId");
        var entries = new Entries();
        service.prefetch().forEach((key, query) -> {
            JsonNode value = call.path("prefetch").path(key);
            add(entries, key, server == null ? value : server.completed(value, query, patientId));
        });
        var drafts = new Entries();
        boolean drafting = !service.hook().equals(HookService.VIEW)
                && call.at("/context/draftOrders").isObject();
        if (drafting) {
            drafts.add("context.draftOrders", "", call.at("/context/draftOrders"));
        }
        if (server != null) {
            List<Entry> sent =
                    Stream.concat(drafts.all().stream(), entries.all().stream()).toList();
            server.medications(MissingMedications.of(model, sent))
                    .forEach((url, medication) -> entries.add("", url, medication));
        }
        return new HookCall(
                service.hook(),
                Entry.shortened(patientId),
                serverOf(call),
                entries,
                drafting ? drafts.all() : null,
                list(call, "/context/selections").stream()
                        .map(selection -> Entry.keyOf(selection.isString() ? selection.asString() : ""))
                        .collect(Collectors.toSet()));
    }

    static String serverOf(JsonNode call) {
        return string(call, "/fhirServer").replaceFirst("(?<!/)/++$", "");
    }

    private static void add(Entries entries, String key, JsonNode value) {
        String type = string(value, "/resourceType");
        if (value.isMissingNode() || type.equals("OperationOutcome")) {
            if (!HookService.isOptional(key)) {
                throw new ApiException(
                        HttpStatus.PRECONDITION_FAILED,
                        "prefetch." + key,
                        "this query's result is needed, or null if it found nothing: the service could not fetch it itself");
            }
        } else if (type.equals("Bundle") || (type.equals("Patient") && key.equals(HookService.PATIENT))) {
            entries.add("prefetch." + key, "", value);
        } else if (!value.isNull() && !HookService.isOptional(key)) {
            throw ApiException.malformed("prefetch." + key, "a search gives a Bundle, or null");
        }
    }

    /** Whether nothing but the search for Observations is incomplete. */
    boolean hasAllDoses() {
        return entries.gaps().stream().allMatch(gap -> gap.contains("prefetch." + HookService.OBSERVATIONS));
    }

    boolean isSelected(Entry draft) {
        return selections.isEmpty()
                || draft.key().isEmpty()
                || selections.contains(draft.key())
                || selections.contains(draft.fullUrl());
    }

    /** The prefetched resources and the drafts. */
    List<Entry> resources() {
        return Stream.concat(entries.all().stream(), drafts == null ? Stream.empty() : drafts.stream())
                .toList();
    }

    Person person() {
        return Person.allIn(entries.all()).getOrDefault(patientId, Person.UNKNOWN);
    }
}
