package dev.priory.ehr.cds;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.engine.model.spec.ModelSpec;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.web.util.UriUtils;

/** A population's service, as discovery lists it. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record HookService(
        String hook,
        String id,
        String title,
        String description,
        Map<String, String> prefetch,
        String usageRequirements) {
    static final String HOOK = "patient-view";

    static HookService of(String populationId, ModelSpec model) {
        var coded = new ModelCodes(model);
        var prefetch = new LinkedHashMap<String, String>();
        if (!coded.observationCodes().isEmpty()) {
            prefetch.put(
                    "observations",
                    "Observation?patient={{context.patientId}}&_count=1000&code="
                            + coded.observationCodes().stream()
                                    .map(code -> UriUtils.encodeQueryParam(
                                                    code.replaceAll("[\\\\,$]", "\\\\$0"), StandardCharsets.UTF_8)
                                            .replace("+", "%2B"))
                                    .collect(Collectors.joining(",")));
        }
        if (!coded.inputs().isEmpty()) {
            prefetch.put(
                    "administrations",
                    "MedicationAdministration?patient={{context.patientId}}&_count=1000&_include=MedicationAdministration:medication");
        }
        return new HookService(
                HOOK,
                populationId,
                "Priory: " + populationId,
                "The chance that each treatment of the model " + model.id()
                        + " succeeds for this patient, learned from the population " + populationId + ".",
                prefetch,
                "Send every prefetch key, each in one page: this service never queries a FHIR server. It must know the patient's time zero.");
    }
}
