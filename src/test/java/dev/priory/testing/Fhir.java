package dev.priory.testing;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Resources about the patient {@code p} for the {@link Clinic} model. Single quotes stand for double quotes. */
public final class Fhir {
    public static final String TIME_ZERO = "{'timeZero': '2026-03-02T08:00:00+01:00'}";
    public static final String LEVEL =
            "{'resourceType': 'Observation', 'id': 'o1', 'status': 'final', 'code': {'coding': [{'system': 'urn:lab', 'code': 'T'}, {'system': 'http://loinc.org', 'code': '4049-3'}]},"
                    + " 'subject': {'reference': 'Patient/p'}, 'effectiveDateTime': '2026-03-02T12:00:00Z', 'valueQuantity': {'value': 6.1, 'unit': 'micrograms', 'system': 'http://unitsofmeasure.org', 'code': 'ug/mL'}}";
    public static final String WEIGHT =
            "{'resourceType': 'Observation', 'id': 'w1', 'status': 'final', 'code': {'coding': [{'system': 'http://loinc.org', 'code': '29463-7'}]},"
                    + " 'subject': {'reference': 'Patient/p'}, 'effectiveDateTime': '2026-02-20', 'valueQuantity': {'value': 61000, 'unit': 'g'}}";
    public static final String DOSE =
            "{'resourceType': 'MedicationAdministration', 'id': 'm1', 'status': 'completed', 'medicationCodeableConcept': {'coding': [{'system': 'urn:drugs', 'code': 'theo'}]},"
                    + " 'subject': {'reference': 'Patient/p'}, 'effectivePeriod': {'start': '2026-03-02T08:00:00+01:00', 'end': '2026-03-02T10:00:00+01:00'},"
                    + " 'dosage': {'route': {'coding': [{'system': 'urn:routes', 'code': 'iv'}]}, 'dose': {'value': 0.1, 'unit': 'g'}}}";

    private Fhir() {}

    public static String bundle(String... resources) {
        return Arrays.stream(resources)
                .map(resource -> "{'resource': " + resource + "}")
                .collect(Collectors.joining(", ", "{'resourceType': 'Bundle', 'type': 'searchset', 'entry': [", "]}"));
    }
}
