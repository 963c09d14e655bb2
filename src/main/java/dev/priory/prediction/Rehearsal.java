package dev.priory.prediction;

import dev.priory.population.Patients;
import dev.priory.population.records.Patient;
import dev.priory.priors.ActivePriors;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;

/**
 * Makes a few predictions before the service reports ready, and records none. The first caller then finds the prior loaded,
 * its model compiled and the code warm.
 */
@Component
class Rehearsal implements ApplicationRunner {
    private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);
    private static final int POPULATIONS = 3;

    /** Work that takes longer goes on beside the first callers. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

    private final Predictions predictions;
    private final PredictionStore store;
    private final ActivePriors activePriors;
    private final ServedPriors servedPriors;
    private final Patients patients;
    private final boolean serves;

    Rehearsal(
            Predictions predictions,
            PredictionStore store,
            ActivePriors activePriors,
            ServedPriors servedPriors,
            Patients patients,
            @Value("${priory.role:all}") String role) {
        this.predictions = predictions;
        this.store = store;
        this.activePriors = activePriors;
        this.servedPriors = servedPriors;
        this.patients = patients;
        serves = !role.equalsIgnoreCase("worker");
    }

    @Override
    public void run(ApplicationArguments arguments) throws InterruptedException {
        if (serves) {
            var thread = new Thread(this::rehearseAll, "rehearsal");
            thread.setDaemon(true);
            thread.start();
            thread.join(LONGEST_WAIT.toMillis());
        }
    }

    private void rehearseAll() {
        for (String population : store.lastUsed(POPULATIONS)) {
            try {
                rehearse(population);
            } catch (RuntimeException e) {
                // A caller will be told the same, if it matters. The message may quote a patient's record.
                LOG.debug("A rehearsal ended with {}", e.getClass().getSimpleName());
            }
        }
    }

    /** Repeats the population's last prediction, or else predicts a stored patient's own levels. */
    Optional<RecordedPrediction> rehearse(String population) {
        activePriors.find(population).ifPresent(active -> servedPriors.get(active.priorId()));
        return store.last(population)
                .map(RecordedPrediction::input)
                .or(() -> patients.sample(population, null, 1).values().stream()
                        .findAny()
                        .map(Rehearsal::ownLevels))
                .map(request -> predictions.preview(population, request));
    }

    private static PredictionRequest ownLevels(Patient patient) {
        return new PredictionRequest(
                null,
                patient,
                null,
                null,
                patient.measurements().stream()
                        .map(Patient.Measured::time)
                        .distinct()
                        .toList());
    }
}
