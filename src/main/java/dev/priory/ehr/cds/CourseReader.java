package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.FhirImports;
import dev.priory.ehr.fhir.course.CourseSpan;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.read.Demographics;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Simulation;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.Patient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Puts the stored record, the EHR's resources and an outpatient's orders together, and checks the course that they show. */
@Service
class CourseReader {

    private final FhirImports imports;

    CourseReader(FhirImports imports) {
        this.imports = imports;
    }

    FhirImports.Preview preview(Visit visit) throws NoNumber {
        HookCall call = visit.call();
        FhirImports.Preview preview = imports.preview(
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
    static boolean isSurelyUntreated(Visit visit, FhirImports.Preview preview) {
        Patient known = preview.patient();
        return visit.call().hasAllDoses()
                && !preview.stored()
                && CourseSpan.countsFromFirstDose(visit.model().spec())
                && visit.call().resources().stream().noneMatch(visit.orders()::isForTheDrug)
                && preview.notes().stream().noneMatch(note -> note.topic().therapy())
                && (known == null
                        || (known.doses().isEmpty() && known.measurements().isEmpty()));
    }

    /** Nothing where there is no sign that the patient is treated, or about to be. */
    static Optional<CurrentCourse> current(Visit visit, FhirImports.Preview preview) throws NoNumber {
        Patient known = preview.patient();
        if (known == null || known.timeZero() == null) {
            if (!preview.stored()
                    && visit.drafts().isEmpty()
                    && preview.notes().stream().noneMatch(note -> note.topic().therapy())) {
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
        OutpatientDoses assumed =
                OutpatientDoses.of(visit.orders(), visit.call().entries().all(), record, visit.now());
        record = record.withFacts(Stream.concat(
                Fact.allOf(record.patient()).stream(), assumed.doses().stream().map(Fact.Dosing::new)));
        Map<String, String> otherDrugs =
                visit.orders().otherDrugsByName(visit.call().entries().all());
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
                : Optional.of(checked(
                        visit,
                        course.get().naming(otherDrugs.values()),
                        assumed.doses().size(),
                        preview.stated()));
    }

    private static CurrentCourse checked(
            Visit visit, CurrentCourse course, int assumedDoses, Map<String, Double> stated) throws NoNumber {
        Model model = visit.model().model();
        Patient patient = course.record().patient();
        // Charted doses may follow a baseline sample. An order that follows a level shows that an earlier one is
        // missing.
        boolean unexplained = hasLevelBeforeAnyDose(model, patient);
        if (unexplained && patient.doses().size() <= assumedDoses) {
            throw new NoNumber(
                    NoNumber.INCOMPLETE,
                    "The patient has a measured level, and no dose of the model's drug before it.");
        }
        requireCovariates(model, patient);
        var plausibility = new Plausibility(model, course.record());
        List<String> covariates = plausibility.covariates();
        String used = "Measurements used: " + patient.measurements().size() + ". Doses used: "
                + patient.doses().stream()
                        .mapToInt(dose -> Objects.requireNonNullElse(dose.count(), 1))
                        .sum()
                + ". Time counts from " + course.record().clock(0)
                + (covariates.isEmpty() ? "" : ". Covariates: " + String.join(", ", covariates)) + ".";
        return new CurrentCourse(
                course.record(),
                Stream.concat(Stream.of(used), course.remarks().stream()).toList(),
                Stream.of(
                                plausibility.warnings(stated, visit.now()),
                                caveats(visit.model(), unexplained),
                                course.warnings())
                        .flatMap(List::stream)
                        .toList());
    }

    /** Whether such a level is above its limit, though without doses the model would have none. */
    private static boolean hasLevelBeforeAnyDose(Model model, Patient patient) {
        double firstDose =
                patient.doses().stream().mapToDouble(Patient.Given::time).min().orElse(Double.POSITIVE_INFINITY);
        List<Patient.Measured> found = patient.measurements().stream()
                .filter(m -> m.time() <= firstDose && m.value() > 0 && m.censored() != Censoring.BELOW)
                .toList();
        if (model.inputs().isEmpty() || found.isEmpty()) {
            return false;
        }
        try {
            Simulation undosed = model.simulate(
                    Map.of(),
                    new Course(patient.covariates(), patient.covariateChanges(), List.of()),
                    List.of(found.get(0).time()),
                    null);
            return found.stream()
                    .anyMatch(m -> Objects.requireNonNull(undosed.observables().get(m.observable()))
                                    .get(0)
                            == 0);
        } catch (InvalidInputException leftToThePrediction) {
            return false;
        }
    }

    private static void requireCovariates(Model model, Patient patient) throws NoNumber {
        List<String> missing = model.covariates().values().stream()
                .filter(covariate -> covariate.defaultValue() == null
                        && !patient.covariates().containsKey(covariate.name())
                        && patient.covariateChanges().stream()
                                .noneMatch(change -> change.covariate().equals(covariate.name())))
                .map(covariate ->
                        "The model needs a value of " + covariate.name() + ", and the EHR sent none that can be used.")
                .toList();
        if (!missing.isEmpty()) {
            throw new NoNumber(NoNumber.INCOMPLETE, missing);
        }
    }

    /** What a clinician could not tell from the number. */
    private static List<String> caveats(CatalogModel model, boolean levelBeforeAnyDose) {
        var caveats = new ArrayList<String>();
        if (levelBeforeAnyDose) {
            caveats.add(
                    "The drug was measured before its first charted dose. If earlier doses were given elsewhere, they are missing, and these numbers are wrong.");
        }
        var unread = new TreeSet<>(model.model().inputs().keySet());
        unread.removeAll(new ModelCodes(model.spec()).inputs().keySet());
        if (!unread.isEmpty()) {
            caveats.add("Doses of " + String.join(", ", unread)
                    + " are not read from the EHR, as the model has no codes for them.");
        }
        return caveats;
    }
}
