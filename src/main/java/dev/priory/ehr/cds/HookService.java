package dev.priory.ehr.cds;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.priory.ehr.fhir.read.Demographics;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.ehr.fhir.read.Person;
import dev.priory.engine.model.spec.ModelSpec;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.web.util.UriUtils;

/** A population's service for one hook, as discovery lists it. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record HookService(
        String hook,
        String id,
        String title,
        String description,
        Map<String, String> prefetch,
        String usageRequirements) {
    static final String VIEW = "patient-view";
    static final String PATIENT_ID = "{{context.patientId}}";
    static final String PATIENT = "patient";
    static final String OBSERVATIONS = "observations";
    static final String ORDERS = "medications";

    /** Orders can be judged only where the model has codes for its drug. */
    static List<HookService> allOf(String populationId, ModelSpec model) {
        var coded = new ModelCodes(model);
        Map<String, String> prefetch = prefetchOf(model, coded);
        return (coded.inputs().isEmpty() ? Stream.of(VIEW) : Stream.of(VIEW, "order-select", "order-sign"))
                .map(
                        hook -> new HookService(
                                hook,
                                populationId,
                                "Priory: " + populationId,
                                "The chance that " + (hook.equals(VIEW) ? "each treatment" : "an order for the drug")
                                        + " of the model " + model.id()
                                        + " succeeds for this patient, learned from the population " + populationId
                                        + ".",
                                prefetch,
                                "Send each prefetch key in one page, unless this service is set up to read from your FHIR server."))
                .toList();
    }

    /** A card can do without these keys. */
    static boolean isOptional(String key) {
        return key.equals(PATIENT) || key.equals(ORDERS);
    }

    private static Map<String, String> prefetchOf(ModelSpec model, ModelCodes coded) {
        String ofPatient = "?patient=" + PATIENT_ID + "&_count=1000";
        var prefetch = new LinkedHashMap<String, String>();
        var codes = new LinkedHashSet<>(coded.observationCodes());
        if (Demographics.hasPostmenstrualAge(model)) {
            codes.add(Person.GESTATION);
        }
        if (!codes.isEmpty()) {
            prefetch.put(
                    OBSERVATIONS,
                    "Observation" + ofPatient + "&_include=Observation:specimen&code="
                            + codes.stream()
                                    .map(code -> UriUtils.encodeQueryParam(
                                                    code.replaceAll("[\\\\,$]", "\\\\$0"), StandardCharsets.UTF_8)
                                            .replace("+", "%2B"))
                                    .collect(Collectors.joining(",")));
        }
        if (!coded.inputs().isEmpty()) {
            prefetch.put(
                    "administrations",
                    "MedicationAdministration" + ofPatient + "&_include=MedicationAdministration:medication");
            prefetch.put(
                    ORDERS, "MedicationRequest" + ofPatient + "&status=active&_include=MedicationRequest:medication");
        }
        if (Demographics.areUsedBy(model)) {
            prefetch.put(PATIENT, "Patient/" + PATIENT_ID);
        }
        return prefetch;
    }
}
