package dev.priory.prediction;

import dev.priory.engine.model.Treatment;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.Timestamps;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.platform.web.TimeLimit;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.RecordWarnings;
import dev.priory.population.records.Patient;
import dev.priory.priors.ActivePrior;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.EstimationRequest;
import dev.priory.priors.Priors;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;

/** Predicts for one patient, and records each prediction before it is answered. */
@Service
public class Predictions {
    private record Computed(Prediction prediction, TargetOutlook outlook) {}

    private final PredictionStore predictions;
    private final ServedPriors servedPriors;
    private final Priors priors;
    private final ActivePriors activePriors;
    private final Populations populations;
    private final Patients patients;
    private final RecordWarnings recordWarnings;
    private final TimeLimit timeLimit;
    private final InstantSource clock;
    private final Timer times;

    Predictions(
            PredictionStore predictions,
            ServedPriors servedPriors,
            Priors priors,
            ActivePriors activePriors,
            Populations populations,
            Patients patients,
            RecordWarnings recordWarnings,
            TimeLimit timeLimit,
            InstantSource clock,
            MeterRegistry meters) {
        this.predictions = predictions;
        this.servedPriors = servedPriors;
        this.priors = priors;
        this.activePriors = activePriors;
        this.populations = populations;
        this.patients = patients;
        this.recordWarnings = recordWarnings;
        this.timeLimit = timeLimit;
        this.clock = clock;
        this.times = Timer.builder("priory.prediction")
                .description("The time to make and record a prediction")
                .serviceLevelObjectives(LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000, 60_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
    }

    public RecordedPrediction predict(String populationId, PredictionRequest request) {
        return predict(populationId, request, request.patientId(), List.of());
    }

    /**
     * The record is listed under the stored patient {@code filedUnder}, and is deleted with them. It also keeps the caller's
     * {@code doubts} about the patient's data.
     */
    public RecordedPrediction predict(
            String populationId, PredictionRequest request, @Nullable String filedUnder, List<Warning> doubts) {
        Timer.Sample start = Timer.start();
        AuditContext.current().ifPresent(visit -> visit.patient(filedUnder));
        RecordedPrediction prediction = compute(populationId, request, open(populationId, request), doubts);
        predictions.add(prediction, filedUnder);
        start.stop(times);
        return prediction;
    }

    /** The prediction that would be recorded. Nothing is, so its id names nothing. */
    public RecordedPrediction preview(String populationId, PredictionRequest request) {
        return compute(populationId, request, open(populationId, request), List.of());
    }

    /** The same under the active prior, for a stored patient whose {@code record} the caller has read already. */
    public RecordedPrediction preview(String populationId, String patientId, Patient record, List<Double> times) {
        var request = new PredictionRequest(patientId, null, null, null, times);
        return compute(populationId, request, open(populationId, request, record), List.of());
    }

    private RecordedPrediction compute(
            String populationId, PredictionRequest request, ResolvedRequest named, List<Warning> doubts) {
        named.warnings().addAll(doubts);
        Patient patient = named.patient();
        ServedPrior prior = named.prior();
        if (request.target() == null) {
            request.checkWithoutTarget();
        }
        TargetQuestion question = request.target() == null ? null : question(populationId, request, named);
        Computed computed = timeLimit.run(workers -> {
            Subject subject = question == null ? prior.subject(request.patientId(), patient) : question.subject();
            Map<String, Treatment> treatments =
                    prior.treatments(Objects.requireNonNullElse(request.treatments(), Map.of()));
            Particles seen = prior.predictor().posterior(subject, workers);
            return new Computed(
                    prior.predictor()
                            .predict(seen, treatments, Objects.requireNonNullElse(request.times(), List.of()), workers),
                    question == null
                            ? TargetOutlook.NONE
                            : TargetOutlook.of(request, question, question.assessor(seen, workers)));
        });
        Prediction result = computed.prediction();
        TargetOutlook outlook = computed.outlook();
        named.warnings().addAll(outlook.warnings());
        UUID priorId = prior.summary().id();
        return new RecordedPrediction(
                UUID.randomUUID(),
                populationId,
                request.patientId(),
                priorId,
                result.logEvidence(),
                result.effectiveSampleSize(),
                result.parameters(),
                result.treatments(),
                result.trajectories(),
                result.values(),
                outlook.target(),
                outlook.current(),
                outlook.alternatives(),
                outlook.decision(request.decision()),
                named.warningsWith(result.warnings()),
                request.frozen(patient, priorId, outlook.target()),
                Timestamps.now());
    }

    TargetQuestion question(String populationId, TargetRequest request, ResolvedRequest named) {
        return new TargetQuestion(request, named, populations.axisOf(populationId), clock.instant());
    }

    /** Finds the patient and the prior that a request names. */
    ResolvedRequest open(String populationId, PatientRequest request) {
        return open(populationId, request, patientOf(populationId, request));
    }

    private ResolvedRequest open(String populationId, PatientRequest request, Patient patient) {
        var warnings = new ArrayList<Warning>();
        if (request.patientId() != null) {
            warnings.addAll(recordWarnings.about(populationId, request.patientId()));
        }
        ServedPrior prior = request.priorId() == null
                ? active(populationId, patient.diagnosis(), warnings)
                : named(populationId, request.priorId(), patient.diagnosis(), warnings);
        warnings.addAll(prior.outOfRange(patient));
        return new ResolvedRequest(patient, prior, warnings);
    }

    private Patient patientOf(String populationId, PatientRequest request) {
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
                            WarningCode.NO_PRIOR_FOR_DIAGNOSIS,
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
                    WarningCode.PRIOR_OF_OTHER_DIAGNOSIS,
                    "This prior was fitted to the diagnosis '" + fittedTo + "', which is not this patient's."));
        }
        return prior;
    }

    public RecordedPrediction get(UUID id) {
        return predictions.find(id).orElseThrow(() -> ApiException.notFound("prediction", id));
    }

    /** The latest of a stored patient's predictions that has a decision. */
    public Optional<RecordedPrediction> lastDecision(String populationId, String patientId) {
        return predictions.lastDecision(populationId, patientId);
    }

    /** The stored patient whom a recorded prediction is listed under. */
    public Optional<String> filedUnder(UUID id) {
        return predictions.patientOf(id);
    }

    public PageOf<PredictionSummary> list(String populationId, @Nullable String patientId, Paging paging) {
        populations.require(populationId);
        AuditContext.current().ifPresent(visit -> visit.patient(patientId));
        return predictions.page(populationId, patientId, paging.newestFirst());
    }

    public void delete(UUID id) {
        if (!predictions.delete(id)) {
            throw ApiException.notFound("prediction", id);
        }
    }
}
