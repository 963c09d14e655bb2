package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.course.DoubleCharting;
import dev.priory.ehr.fhir.read.ChartedDoses;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Simulation;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.Text;
import dev.priory.population.records.Patient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Checks the course that a card is about, and says what a clinician could not tell from the number. */
final class CourseChecks {
    private CourseChecks() {}

    /**
     * The course with what it rests on, and with its doubts.
     *
     * @param assumedDoses how many of its doses an order stands for
     * @param stated the covariates' starting values that came from a table or as JSON
     */
    static CurrentCourse checked(Visit visit, CurrentCourse course, int assumedDoses, Map<String, Double> stated)
            throws NoNumber {
        Model model = visit.model().model();
        DatedRecord record = course.record();
        var doubts = new ArrayList<>(new DoubleCharting(model.spec(), record).warnings());
        if (hasLevelBeforeAnyDose(model, record.patient())) {
            // Charted doses may follow a baseline sample. An order that follows a level shows that one is missing.
            if (record.patient().doses().size() <= assumedDoses) {
                throw new NoNumber(
                        NoNumber.INCOMPLETE,
                        "The patient has a measured level, and no dose of the model's drug before it.");
            }
            doubts.add(
                    "The drug was measured before its first charted dose. If earlier doses were given elsewhere, they are missing, and these numbers are wrong.");
        }
        requireCovariates(model, record.patient());
        var plausibility = new Plausibility(model, record);
        return new CurrentCourse(
                record,
                Stream.of(List.of(basis(record, plausibility.covariates())), course.remarks(), otherDrugs(visit))
                        .flatMap(List::stream)
                        .toList(),
                Stream.of(
                                plausibility.warnings(stated, visit.now()),
                                doubts,
                                drawnDuringInfusion(record),
                                unread(visit),
                                course.warnings())
                        .flatMap(List::stream)
                        .toList(),
                !doubts.isEmpty());
    }

    private static String basis(DatedRecord record, List<String> covariates) {
        Patient patient = record.patient();
        return "Measurements used: " + patient.measurements().size() + ". Doses used: "
                + patient.doses().stream()
                        .mapToInt(dose -> Objects.requireNonNullElse(dose.count(), 1))
                        .sum()
                + ". Time counts from " + record.clock(0)
                + (covariates.isEmpty() ? "" : ". Covariates: " + String.join(", ", covariates)) + ".";
    }

    private static List<String> otherDrugs(Visit visit) {
        var names = new TreeSet<>(visit.charted().otherDrugsByName().values());
        return names.isEmpty()
                ? List.of()
                : List.of("Taken to be other drugs by their names: " + Text.storable(String.join("; ", names)) + ".");
    }

    /** Such a level is often a trough whose time, or whose dose's time, was charted wrongly. */
    private static List<String> drawnDuringInfusion(DatedRecord record) {
        double continuous = record.axis().lengthOf(ChartedDoses.CONTINUOUS);
        return record.patient().measurements().stream()
                .filter(level -> record.patient().doses().stream()
                        .anyMatch(dose -> dose.duration() != null
                                && dose.duration() < continuous
                                && level.time() > dose.time()
                                && record.between(dose.time() + dose.duration(), level.time()) < 0))
                .map(level -> "The level of " + record.clock(level.time())
                        + " is charted as drawn during an infusion. Check both times.")
                .distinct()
                .toList();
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

    /** What may be in the EHR, and cannot be in the call. */
    private static List<String> unread(Visit visit) {
        var warnings = new ArrayList<String>();
        var inputs = new TreeSet<>(visit.model().model().inputs().keySet());
        inputs.removeAll(new ModelCodes(visit.model().spec()).inputs().keySet());
        if (!inputs.isEmpty()) {
            warnings.add("Doses of " + String.join(", ", inputs)
                    + " are not read from the EHR, as the model has no codes for them.");
        }
        if (visit.call().entries().mayBeWithheld()) {
            warnings.add("The EHR says that it may have kept back some records, for lack of permission.");
        }
        return warnings;
    }
}
