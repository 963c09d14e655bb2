package dev.priory.estimation;

import dev.priory.population.Populations;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** A worker's dealings with an estimation's row. All but the claim do nothing for an attempt that is no longer current. */
@Service
@Transactional
class Attempts {
    private final EstimationRepository estimations;
    private final Populations populations;
    private final JsonMapper json;

    Attempts(EstimationRepository estimations, Populations populations, JsonMapper json) {
        this.estimations = estimations;
        this.populations = populations;
        this.json = json;
    }

    Optional<Attempt> claim(UUID estimationId) {
        return estimations.findLockedById(estimationId).flatMap(EstimationEntity::claim);
    }

    /** False once the estimation was cancelled, deleted or taken over. */
    boolean report(Attempt attempt, EstimationProgress progress) {
        return ifCurrent(attempt, estimation -> estimation.report(progress));
    }

    /** {@code store} writes the priors, in the transaction that ends the estimation. */
    boolean publish(Attempt attempt, Supplier<Outcome> store) {
        // The population first, which is the order in which its deletion takes the two rows.
        populations.lock(attempt.populationId());
        return ifCurrent(attempt, estimation -> estimation.succeed(json.writeValueAsString(store.get())));
    }

    boolean fail(Attempt attempt, String reason) {
        return ifCurrent(attempt, estimation -> estimation.fail(reason));
    }

    boolean handBack(Attempt attempt) {
        return ifCurrent(attempt, EstimationEntity::requeue);
    }

    private boolean ifCurrent(Attempt attempt, Consumer<EstimationEntity> step) {
        Optional<EstimationEntity> current =
                estimations.findLockedById(attempt.estimationId()).filter(e -> e.isCurrent(attempt));
        current.ifPresent(step);
        return current.isPresent();
    }
}
