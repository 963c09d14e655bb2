package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.course.CourseSpan;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.course.DoubleCharting;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.merge.Source;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.RecordWarnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Tells what is doubtful in the record of a stored patient for whom resources were sent. */
@Service
class FhirRecordWarnings implements RecordWarnings {
    private final Populations populations;
    private final Patients patients;
    private final SourceStore sources;
    private final Merges merges;

    FhirRecordWarnings(Populations populations, Patients patients, SourceStore sources, Merges merges) {
        this.populations = populations;
        this.patients = patients;
        this.sources = sources;
        this.merges = merges;
    }

    @Override
    public List<Warning> about(String populationId, String patientId) {
        List<Source> sent = sources.ofPatient(populationId, patientId);
        if (sent.isEmpty()) {
            return List.of();
        }
        boolean allTaken = sent.stream()
                .allMatch(source -> source.doubt() == null
                        && source.assumed() == null
                        && source.denied().isEmpty());
        return Stream.concat(
                        RecordNote.summarised(allTaken ? List.of() : notes(populationId, patientId)).stream()
                                .map(FhirRecordWarnings::warning),
                        ofTheWhole(populationId, patientId).stream()
                                .map(text -> new Warning(WarningCode.CHECK_THE_RECORD, text)))
                .toList();
    }

    @Override
    public List<String> patientsConcerned(String populationId) {
        return sources.patientsInDoubt(populationId).stream()
                .filter(id -> notes(populationId, id).stream().anyMatch(note -> note.kind() != RecordNote.Kind.ASSUMED))
                .toList();
    }

    private List<RecordNote> notes(String populationId, String patientId) {
        return merges.of(populationId, List.of(), id -> patients.find(populationId, id), MergeScope.EVERYTHING)
                .report()
                .notes(patientId);
    }

    private static Warning warning(RecordNote note) {
        return new Warning(
                switch (note.kind()) {
                    case REFUSED -> WarningCode.RECORD_REFUSED;
                    case LEFT_OUT -> WarningCode.RECORD_LEFT_OUT;
                    case ASSUMED -> WarningCode.CHECK_THE_RECORD;
                },
                note.message());
    }

    /** What no single resource shows. */
    private List<String> ofTheWhole(String populationId, String patientId) {
        Optional<DatedRecord> record = patients.find(populationId, patientId)
                .flatMap(patient -> DatedRecord.of(patient, populations.axisOf(populationId)));
        if (record.isEmpty()) {
            return List.of();
        }
        CatalogModel model = populations.modelOf(populationId);
        var warnings = new ArrayList<>(new DoubleCharting(model.spec(), record.get()).warnings());
        if (CourseSpan.holdsSeveral(model, record.get())) {
            warnings.add(
                    "The record also holds an earlier course, and its doses and levels count as if the patient had not changed since.");
        }
        return warnings;
    }
}
