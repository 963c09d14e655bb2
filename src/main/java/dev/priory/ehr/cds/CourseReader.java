package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.FhirPreviews;
import dev.priory.ehr.fhir.FhirPreviews.Preview;
import dev.priory.ehr.fhir.course.CourseSpan;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.read.Demographics;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.records.Patient;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Puts the stored record, the EHR's resources and an outpatient's orders together, and finds the course that they show. */
@Service
class CourseReader {

    private final FhirPreviews previews;

    CourseReader(FhirPreviews previews) {
        this.previews = previews;
    }

    Preview preview(Visit visit) throws NoNumber {
        HookCall call = visit.call();
        Preview preview = previews.of(
                visit.populationId(),
                call.patientId(),
                call.entries(),
                CourseSpan.countsFromFirstDose(visit.model().spec()) ? DatedRecord.standIn(visit.axis()) : null);
        Stream<String> ordered = call.resources().stream()
                .filter(visit.orders()::isForTheDrug)
                .flatMap(entry -> visit.orders().patientOf(entry).stream());
        if (Stream.concat(preview.subjects().stream(), ordered).anyMatch(id -> !id.equals(call.patientId()))) {
            throw new NoNumber(
                    "the data sent include another patient's",
                    "A resource has a subject other than the patient in view.");
        }
        return preview;
    }

    /** Whether the doses and the orders have all been sent, and neither they nor anything else shows the drug. */
    static boolean isSurelyUntreated(Visit visit, Preview preview) {
        Patient known = preview.patient();
        return visit.call().hasAllDoses()
                && !preview.stored()
                && CourseSpan.countsFromFirstDose(visit.model().spec())
                && visit.call().resources().stream().noneMatch(visit.orders()::isForTheDrug)
                && !preview.hasNoteOnTherapy()
                && (known == null
                        || (known.doses().isEmpty() && known.measurements().isEmpty()));
    }

    /** Nothing where there is no sign that the patient is treated, or about to be. */
    static Optional<CurrentCourse> current(Visit visit, Preview preview) throws NoNumber {
        Patient known = preview.patient();
        if (known == null || known.timeZero() == null) {
            if (!preview.stored() && visit.drafts().isEmpty() && !preview.hasNoteOnTherapy()) {
                return Optional.empty();
            }
            throw new NoNumber(
                    NoNumber.UNALIGNED,
                    Stream.concat(
                                    Stream.of("The patient's time zero, from which the model counts, is not known."),
                                    CurrentCourse.refusalsOf(preview.notes()).stream())
                            .toList());
        }
        ModelSpec spec = visit.model().spec();
        var record = new DatedRecord(
                new Demographics(spec, visit.axis())
                        .addedTo(known, known.timeZero(), visit.call().person(), visit.now()),
                known.timeZero(),
                visit.axis());
        OutpatientDoses assumed = OutpatientDoses.of(visit, record);
        record = record.withFacts(Stream.concat(
                Fact.allOf(record.patient()).stream(), assumed.doses().stream().map(Fact.Dosing::new)));
        Map<String, String> otherDrugs = visit.charted().otherDrugsByName();
        List<RecordNote> notes = Stream.concat(assumed.notes().stream(), preview.notes().stream())
                .filter(note -> note.kind() != RecordNote.Kind.LEFT_OUT || !otherDrugs.containsKey(note.resource()))
                .toList();
        if (new Plausibility(visit.model().model(), record).hasMeasurementAfter(visit.now())) {
            throw new NoNumber(
                    NoNumber.UNALIGNED,
                    "Counted from the patient's time zero, a stored measurement lies in the future.");
        }
        Optional<CurrentCourse> course = CourseSpan.countsFromFirstDose(spec)
                ? CurrentCourse.of(
                        visit.model(),
                        record,
                        preview.hasOwnTimeZero(),
                        notes,
                        !visit.drafts().isEmpty(),
                        visit.now())
                : Optional.of(CurrentCourse.whole(record, notes));
        return course.isEmpty()
                ? course
                : Optional.of(CourseChecks.checked(
                        visit, course.get(), assumed.doses().size(), preview.stated()));
    }
}
