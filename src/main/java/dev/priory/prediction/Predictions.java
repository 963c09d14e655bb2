package dev.priory.prediction;

import dev.priory.engine.inference.Prediction;
import dev.priory.engine.model.InvalidInputException;
import dev.priory.estimation.ActivePrior;
import dev.priory.estimation.ActivePriors;
import dev.priory.estimation.EstimationRequest;
import dev.priory.estimation.Priors;
import dev.priory.estimation.Warnings;
import dev.priory.platform.Timestamps;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.platform.web.Warning;
import dev.priory.population.Patient;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** Predicts for one patient, and records each prediction before it is answered. */
@Service
public class Predictions {
    private final PredictionRepository predictions;
    private final ServedPriors servedPriors;
    private final Priors priors;
    private final ActivePriors activePriors;
    private final Populations populations;
    private final Patients patients;
    private final JsonMapper json;

    Predictions(
            PredictionRepository predictions,
            ServedPriors servedPriors,
            Priors priors,
            ActivePriors activePriors,
            Populations populations,
            Patients patients,
            JsonMapper json) {
        this.predictions = predictions;
        this.servedPriors = servedPriors;
        this.priors = priors;
        this.activePriors = activePriors;
        this.populations = populations;
        this.patients = patients;
        this.json = json;
    }

    public RecordedPrediction predict(String populationId, PredictionRequest request) {
        Patient patient = patientOf(populationId, request);
        var warnings = new ArrayList<Warning>();
        ServedPrior prior = request.priorId() == null
                ? active(populationId, patient.diagnosis(), warnings)
                : named(populationId, request.priorId(), patient.diagnosis(), warnings);
        Prediction result = prior.predict(
                request.patientId(),
                patient,
                Objects.requireNonNullElse(request.treatments(), Map.of()),
                Objects.requireNonNullElse(request.times(), List.of()));
        warnings.addAll(0, Warnings.of(result.warnings()));
        UUID priorId = prior.summary().id();
        var prediction = new RecordedPrediction(
                UUID.randomUUID(),
                populationId,
                request.patientId(),
                priorId,
                result.logEvidence(),
                result.effectiveSampleSize(),
                result.parameters(),
                result.treatments(),
                result.trajectories(),
                warnings,
                new PredictionRequest(null, patient, priorId, request.treatments(), request.times()),
                Timestamps.now());
        predictions.save(new PredictionEntity(prediction, json));
        return prediction;
    }

    private Patient patientOf(String populationId, PredictionRequest request) {
        if (request.patientId() != null && request.patient() == null) {
            return patients.get(populationId, request.patientId());
        }
        if (request.patientId() == null && request.patient() != null) {
            return request.patient();
        }
        populations.require(populationId);
        throw new InvalidInputException(
                "patientId", "give either the patientId of a stored patient or a patient, and not both");
    }

    private ServedPrior active(String populationId, @Nullable String diagnosis, List<Warning> warnings) {
        ActivePrior active = activePriors.get(populationId, HttpStatus.CONFLICT);
        UUID own = diagnosis == null ? null : active.diagnoses().get(diagnosis);
        if (own != null) {
            return servedPriors.get(own);
        }
        ServedPrior shared = servedPriors.get(active.priorId());
        EstimationRequest settings = shared.summary().provenance().settings();
        boolean byDiagnosis =
                !active.diagnoses().isEmpty() || (settings != null && Boolean.TRUE.equals(settings.byDiagnosis()));
        if (diagnosis != null && byDiagnosis) {
            warnings.add(
                    new Warning(
                            "NO_PRIOR_FOR_DIAGNOSIS",
                            "The diagnosis '" + diagnosis
                                    + "' has no active prior of its own, as when too few patients have it or it is spelled otherwise. The population's prior was used."));
        }
        return shared;
    }

    private ServedPrior named(String populationId, UUID priorId, @Nullable String diagnosis, List<Warning> warnings) {
        priors.requireIn(populationId, priorId);
        ServedPrior prior = servedPriors.get(priorId);
        String fittedTo = prior.summary().diagnosis();
        if (fittedTo != null && !fittedTo.equals(diagnosis)) {
            warnings.add(new Warning(
                    "PRIOR_OF_OTHER_DIAGNOSIS",
                    "This prior was fitted to the diagnosis '" + fittedTo + "', which is not this patient's."));
        }
        return prior;
    }

    public RecordedPrediction get(UUID id) {
        return entity(id).read(json);
    }

    public PageOf<PredictionSummary> list(String populationId, @Nullable String patientId, Paging paging) {
        populations.require(populationId);
        return PageOf.from(
                patientId == null
                        ? predictions.findByPopulationId(populationId, paging.newestFirst())
                        : predictions.findByPopulationIdAndPatientId(populationId, patientId, paging.newestFirst()));
    }

    @Transactional
    public void delete(UUID id) {
        predictions.delete(entity(id));
    }

    private PredictionEntity entity(UUID id) {
        return predictions.findById(id).orElseThrow(() -> ApiException.notFound("prediction", id));
    }
}
