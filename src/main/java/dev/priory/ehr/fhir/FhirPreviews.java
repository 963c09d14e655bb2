package dev.priory.ehr.fhir;

import dev.priory.ehr.ForeignJson;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.merge.MergedRecord;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.read.Entries;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.ehr.fhir.read.Hapi;
import dev.priory.population.Patients;
import dev.priory.population.records.Patient;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.Observation;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Shows a patient as they would be with some resources, and stores nothing. */
@Service
public class FhirPreviews {
    private final Patients patients;
    private final Merges merges;

    /**
     * @param patient null where nothing is known of them
     * @param hasOwnTimeZero false where the time zero is only a stand-in
     * @param subjects the patients whom the resources are about
     * @param stated the covariates' starting values that came from a table or as JSON
     */
    public record Preview(
            @Nullable Patient patient,
            boolean stored,
            boolean hasOwnTimeZero,
            Set<String> subjects,
            List<RecordNote> notes,
            Map<String, Double> stated) {
        /** Whether a dose or a level of the drug was sent that could not be taken as it is. */
        public boolean hasNoteOnTherapy() {
            return notes.stream().anyMatch(note -> note.topic().therapy());
        }
    }

    FhirPreviews(Patients patients, Merges merges) {
        this.patients = patients;
        this.merges = merges;
    }

    /** Loads HAPI's classes, which takes longer than a hook's caller waits. */
    public static void warmUp() {
        Hapi.parse(Entry.of("", "", ForeignJson.object("{\"resourceType\": \"Observation\"}")), Observation.class);
    }

    /** @param standIn the time zero for a patient who has none, and no times that would need one */
    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    public Preview of(String populationId, String patientId, Entries entries, @Nullable OffsetDateTime standIn) {
        Optional<Patient> stored = patients.find(populationId, patientId);
        Patient own = stored.orElse(Patient.EMPTY);
        boolean standsIn = standIn != null && DatedRecord.takesAnyTimeZero(own);
        Optional<Patient> start = standsIn ? Optional.of(Fact.patient(own, standIn, List.of())) : stored;
        Merge merge = merges.of(
                populationId,
                entries.all(),
                id -> id.equals(patientId) ? start : Optional.empty(),
                MergeScope.EVERYTHING);
        MergedRecord merged = merge.recordOf(patientId);
        return new Preview(
                merged.exists() ? merged.patient() : null,
                stored.isPresent(),
                !standsIn,
                merge.report().patientIds(),
                merge.report().notes(patientId),
                merged.stated());
    }
}
