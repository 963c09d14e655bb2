package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.FhirImports;
import dev.priory.ehr.fhir.merge.EntryResult;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Simulation;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.audit.AuditContext;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.units.TimeAxis;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.priors.ActivePriors;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Answers a call with one card. The prefetch is added to the stored patient for this prediction, and is not stored in them. */
@Service
class PatientView {
    private static final String INCOMPLETE = "the patient's data are incomplete";

    private final Populations populations;
    private final FhirImports imports;
    private final ActivePriors activePriors;
    private final Predictions predictions;

    PatientView(Populations populations, FhirImports imports, ActivePriors activePriors, Predictions predictions) {
        this.populations = populations;
        this.imports = imports;
        this.activePriors = activePriors;
        this.predictions = predictions;
    }

    Card answer(String populationId, HookCall call, String baseUrl) {
        AuditContext.current().ifPresent(visit -> visit.patient(call.patientId()));
        CatalogModel model = populations.modelOf(populationId);
        PopulationSettings settings = populations.settingsOf(populationId);
        String fhirBase = settings.fhirBase();
        if (model.model().treatments().isEmpty()
                || activePriors.find(populationId).isEmpty()) {
            return Card.withoutNumber(
                    "this service is not ready",
                    List.of("The population needs an active prior, and its model a treatment."));
        }
        if (fhirBase != null && !call.fhirServer().isEmpty() && !fhirBase.equals(call.fhirServer())) {
            return Card.withoutNumber(
                    "this service is set up for another EHR",
                    List.of(
                            "The call's fhirServer is not the population's fhirBase, so the patient's id may be someone else's."));
        }
        if (!call.entries().gaps().isEmpty()) {
            return Card.withoutNumber(INCOMPLETE, call.entries().gaps());
        }
        return fromRecord(populationId, call, model, settings, baseUrl);
    }

    private Card fromRecord(
            String populationId, HookCall call, CatalogModel model, PopulationSettings settings, String baseUrl) {
        FhirImports.Preview preview = imports.preview(populationId, call.patientId(), call.entries());
        if (preview.entries().stream()
                .anyMatch(
                        entry -> entry.patientId() != null && !entry.patientId().equals(call.patientId()))) {
            return Card.withoutNumber(
                    "the data sent include another patient's",
                    List.of("A prefetched resource has a subject other than the patient in view."));
        }
        Patient patient = preview.patient();
        List<String> refusals = preview.entries().stream()
                .filter(entry -> entry.outcome() == EntryResult.Outcome.REFUSED)
                .map(entry -> entry.resource() + ": " + entry.reason())
                .toList();
        OffsetDateTime zero = patient == null ? null : patient.timeZero();
        if (patient == null || zero == null) {
            return Card.withoutNumber(
                    "the patient's data cannot be aligned in time",
                    Stream.concat(
                                    Stream.of("The patient's time zero, from which the model counts, is not known."),
                                    refusals.stream())
                            .toList());
        }
        if (!refusals.isEmpty()) {
            return Card.withoutNumber("some of the patient's records could not be used", refusals);
        }
        if (lacksDoses(model.model(), patient)) {
            return Card.withoutNumber(
                    INCOMPLETE, List.of("The patient has measured levels, and no dose of the model's drug."));
        }
        var axis = new TimeAxis(model.spec().timeUnit(), Objects.requireNonNullElse(settings.zone(), ZoneOffset.UTC));
        var plausibility = new Plausibility(model.model(), axis, patient, zero);
        if (plausibility.hasMeasurementAfter(Instant.now())) {
            return Card.withoutNumber(
                    "the patient's data cannot be aligned in time",
                    List.of("Counted from the patient's time zero, a stored measurement lies in the future."));
        }
        List<Warning> doubts = Stream.of(
                        plausibility.warnings(preview.stated(), Instant.now()),
                        caveats(model, patient),
                        preview.notes())
                .flatMap(List::stream)
                .map(note -> new Warning(WarningCode.CHECK_THE_RECORD, note))
                .toList();
        try {
            RecordedPrediction prediction = predictions.predict(
                    populationId,
                    new PredictionRequest(null, patient, null, null, null),
                    preview.stored() ? call.patientId() : null,
                    doubts);
            return Card.of(prediction, patient, plausibility.covariates(), baseUrl);
        } catch (InvalidInputException e) {
            return Card.withoutNumber(
                    "the model cannot use the patient's data",
                    e.problems().stream()
                            .map(problem -> problem.location() + ": " + problem.message())
                            .toList());
        }
    }

    /** Whether there are levels above their limit, though without doses the model would have none. */
    private static boolean lacksDoses(Model model, Patient patient) {
        List<Patient.Measured> found = patient.measurements().stream()
                .filter(m -> m.value() > 0 && m.censored() != Censoring.BELOW)
                .toList();
        if (model.inputs().isEmpty() || !patient.doses().isEmpty() || found.isEmpty()) {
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

    /** What a clinician could not tell from the number. */
    private static List<String> caveats(CatalogModel model, Patient patient) {
        var caveats = new ArrayList<String>();
        model.model().covariates().forEach((name, covariate) -> {
            if (!patient.covariates().containsKey(name)
                    && patient.covariateChanges().stream()
                            .noneMatch(change -> change.covariate().equals(name))) {
                caveats.add("The patient has no value of " + name + ", so the model's default stands in.");
            }
        });
        var unread = new TreeSet<>(model.model().inputs().keySet());
        unread.removeAll(new ModelCodes(model.spec()).inputs().keySet());
        if (!unread.isEmpty()) {
            caveats.add("Doses of " + String.join(", ", unread)
                    + " are not read from the EHR, as the model has no codes for them.");
        }
        double lastDose = patient.doses().stream()
                .mapToDouble(Patient.Given::lastTime)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        Objects.requireNonNull(model.spec().treatments()).forEach((name, treatment) -> {
            if (treatment != null
                    && treatment.doses() != null
                    && treatment.doses().stream()
                            .anyMatch(dose -> dose != null && dose.time() != null && dose.time() <= lastDose)) {
                caveats.add("The treatment " + name
                        + " starts no later than the patient's last dose, and its doses come on top of those given.");
            }
        });
        return caveats;
    }
}
