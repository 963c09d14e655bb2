package dev.priory.ehr.fhir.read;

import dev.priory.ehr.ForeignJson;
import dev.priory.engine.model.spec.ModelSpec;
import java.util.Comparator;
import java.util.List;

/** Finds the Medications that a request refers to and lacks. */
public final class MissingMedications {
    private MissingMedications() {}

    /** The references to those that may be the model's drug, the likeliest first. */
    public static List<String> of(ModelSpec model, List<Entry> entries) {
        var references = new References(entries);
        var drugs = new Drugs(new ModelCodes(model), references);
        return entries.stream()
                .filter(entry -> !referenceOf(entry).isEmpty()
                        && references.resolve(referenceOf(entry), entry).isEmpty())
                .filter(entry -> drugs.of(entry).match() != Drug.Match.OTHER_NAME)
                .sorted(Comparator.comparing(entry -> drugs.of(entry).match()))
                .map(MissingMedications::referenceOf)
                .distinct()
                .toList();
    }

    private static String referenceOf(Entry entry) {
        return ForeignJson.string(entry.resource(), "/medicationReference/reference");
    }
}
