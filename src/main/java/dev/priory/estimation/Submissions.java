package dev.priory.estimation;

import dev.priory.engine.fit.Estimator;
import dev.priory.engine.model.Model;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.RecordWarnings;
import dev.priory.priors.EstimationRequest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/** Accepts estimations: once for each idempotency key, and only while the queue has room. */
@Service
class Submissions {
    static final String KEY_HEADER = "Idempotency-Key";

    private static final Pattern KEY = Pattern.compile("[!-~]{1,255}");

    private final EstimationRepository estimations;
    private final Populations populations;
    private final Patients patients;
    private final RecordWarnings recordWarnings;
    private final Snapshots snapshots;
    private final Queues queues;
    private final JobSettings settings;
    private final TransactionTemplate transaction;
    private final JsonMapper json;

    Submissions(
            EstimationRepository estimations,
            Populations populations,
            Patients patients,
            RecordWarnings recordWarnings,
            Snapshots snapshots,
            Queues queues,
            JobSettings settings,
            TransactionTemplate transaction,
            JsonMapper json) {
        this.estimations = estimations;
        this.populations = populations;
        this.patients = patients;
        this.recordWarnings = recordWarnings;
        this.snapshots = snapshots;
        this.queues = queues;
        this.settings = settings;
        this.transaction = transaction;
        this.json = json;
    }

    /** Refuses a request that is bound to fail. Otherwise the estimation, its patients and its task are stored together. */
    EstimationEntity submit(String populationId, EstimationRequest request, @Nullable String key) {
        if (key != null && !KEY.matcher(key).matches()) {
            throw ApiException.malformed(
                    KEY_HEADER, "must be 1 to 255 ASCII characters without spaces, such as a UUID");
        }
        Model model = populations.modelOf(populationId).model();
        // Asked first to spare the reading of the patients, and then again under the lock, where the answer counts.
        return earlierOrRoom(populationId, request, key).orElseGet(() -> {
            // A process that only serves the API does not know the workers' heaps.
            long heapBytes = settings.role() == JobSettings.Role.API
                    ? Long.MAX_VALUE
                    : Runtime.getRuntime().maxMemory();
            InvalidInputException.throwIfAny(
                    Estimator.check(model, patients.cohort(populationId).subjects(), request.toSettings(), heapBytes));
            return Objects.requireNonNull(transaction.execute(status -> {
                // An import in progress ends first, so that the time of submission tells which patients were there.
                populations.lock(populationId);
                List<String> doubted = recordWarnings.patientsConcerned(populationId);
                queues.lockSubmissions();
                return earlierOrRoom(populationId, request, key)
                        .orElseGet(() -> store(populationId, request, key, doubted));
            }));
        });
    }

    /** The estimation that was submitted with this key. Without one, throws unless there is room for another. */
    private Optional<EstimationEntity> earlierOrRoom(
            String populationId, EstimationRequest request, @Nullable String key) {
        Optional<EstimationEntity> earlier =
                key == null ? Optional.empty() : estimations.findByPopulationIdAndIdempotencyKey(populationId, key);
        if (earlier.isPresent() && !earlier.get().request(json).equals(request)) {
            throw new InvalidInputException(
                    KEY_HEADER,
                    "this key was used for another request, that of the estimation "
                            + earlier.get().getId());
        }
        if (earlier.isEmpty() && estimations.countByStatusIn(EstimationStatus.OPEN) >= settings.maxOpenEstimations()) {
            throw new ApiException(
                    HttpStatus.TOO_MANY_REQUESTS,
                    "",
                    settings.maxOpenEstimations()
                            + " estimations are queued or running, which is the limit; wait for one to end, or cancel one");
        }
        return earlier;
    }

    private EstimationEntity store(
            String populationId, EstimationRequest request, @Nullable String key, List<String> doubted) {
        EstimationEntity estimation =
                estimations.saveAndFlush(new EstimationEntity(populationId, json.writeValueAsString(request), key));
        estimation.countPatients(snapshots.take(estimation.getId(), populationId, doubted));
        queues.addEstimation(estimation.getId());
        return estimation;
    }
}
