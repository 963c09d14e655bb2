package dev.priory.ehr.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.merge.Source;
import dev.priory.ehr.fhir.merge.StoredRecords;
import dev.priory.ehr.fhir.read.Entries;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.population.PopulationSettings;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.table.Reading;
import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * For Jazzer: each entry gets an outcome, and the patient stays one that the model can use. Random text is rarely JSON,
 * so an input that does not start with a brace is taken as edits to a valid Bundle.
 */
public final class FhirFuzzer {
    private static final JsonNode BUNDLE = Api.json(
            Fhir.bundle(
                    Fhir.LEVEL,
                    Fhir.WEIGHT,
                    Fhir.DOSE,
                    Fhir.LEVEL.replace(
                                    "'valueQuantity'",
                                    "'component': [{'code': {'coding': [{'system': 'http://loinc.org', 'code': '14915-3'}]}, 'valueQuantity'")
                            + "]}",
                    Fhir.DOSE.replace(
                            "'dose'",
                            "'rateRatio': {'numerator': {'value': 50, 'unit': 'mg'}, 'denominator': {'value': 1, 'unit': 'h'}}, 'dose'")));
    private static final Patient STORED =
            new Patient(null, OffsetDateTime.parse("2026-03-02T07:00Z"), null, null, null, null, null).sorted();
    private static final StoredRecords RECORDS = new StoredRecords() {
        @Override
        public Optional<Patient> patient(String id) {
            return Optional.of(STORED);
        }

        @Override
        public List<Source> sourcesOfPatient(String id) {
            return List.of();
        }

        @Override
        public List<Source> sources(Collection<String> resources) {
            return List.of();
        }
    };

    private FhirFuzzer() {}

    /** Starting HAPI would count against the first input's time. */
    public static void fuzzerInitialize() {
        fuzzerTestOneInput(new byte[0]);
    }

    public static void fuzzerTestOneInput(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        Entries entries;
        try {
            entries = Entries.of(text.startsWith("{") ? text : edited(bytes), false);
        } catch (InvalidInputException | ApiException refused) {
            return;
        }
        var merge = new Merge(
                entries.all(),
                Reading.CLINIC,
                new PopulationSettings(null, null),
                RECORDS,
                MergeScope.EVERYTHING,
                Instant.parse("2026-04-01T00:00:00Z"));
        assertThat(merge.report().results()).hasSameSizeAs(entries.all());
        merge.changedPatients().forEach((id, patient) -> Subjects.of(id, patient, Reading.CLINIC));
    }

    /** Each three bytes name a field, what to do to it, and another field to take a value from. */
    private static String edited(byte[] edits) {
        JsonNode bundle = BUNDLE.deepCopy();
        var fields = new ArrayList<Map.Entry<ObjectNode, String>>();
        collect(bundle, fields);
        for (int i = 0; i + 2 < Math.min(edits.length, 12); i += 3) {
            var field = fields.get((edits[i] & 0xFF) % fields.size());
            var other = fields.get((edits[i + 2] & 0xFF) % fields.size());
            ObjectNode holder = field.getKey();
            JsonNode old = holder.path(field.getValue());
            switch (edits[i + 1] & 7) {
                case 0 -> holder.remove(field.getValue());
                case 1 -> holder.putNull(field.getValue());
                case 2 -> holder.put(field.getValue(), edits[i + 2]);
                case 3 -> holder.putObject(field.getValue());
                case 4 -> holder.putArray(field.getValue()).add(old).add(old);
                case 5 ->
                    holder.put(
                            field.getValue(), new String(edits, i + 3, edits.length - i - 3, StandardCharsets.UTF_8));
                case 6 ->
                    holder.set(
                            other.getValue(),
                            other.getKey().path(other.getValue()).deepCopy());
                default ->
                    holder.set(
                            field.getValue(),
                            other.getKey().path(other.getValue()).deepCopy());
            }
        }
        return bundle.toString();
    }

    private static void collect(JsonNode node, List<Map.Entry<ObjectNode, String>> fields) {
        if (node instanceof ObjectNode object) {
            object.propertyNames().forEach(name -> fields.add(Map.entry(object, name)));
        }
        if (node instanceof ObjectNode || node instanceof ArrayNode) {
            node.forEach(child -> collect(child, fields));
        }
    }
}
