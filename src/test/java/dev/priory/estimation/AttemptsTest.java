package dev.priory.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class AttemptsTest {
    private final Attempts attempts = TestService.bean(Attempts.class);
    private final Estimations estimations = TestService.bean(Estimations.class);

    /** It has no task, so no worker competes with the test. */
    private final UUID id = TestService.bean(EstimationRepository.class)
            .save(new EstimationEntity(Fixtures.population("spring").replace("/populations/", ""), "{}", null))
            .getId();

    @Test
    void aSupersededAttemptCanChangeNothing() {
        Attempt stalled = attempts.claim(id).orElseThrow();
        Attempt successor = attempts.claim(id).orElseThrow();
        var stored = new AtomicInteger();
        Supplier<Outcome> store = () -> {
            stored.incrementAndGet();
            return Outcome.NONE;
        };

        assertThat(List.of(
                        attempts.report(stalled, new EstimationProgress("late", 0.5)),
                        attempts.fail(stalled, "late"),
                        attempts.handBack(stalled, new Workload(0, 0, false), 0),
                        attempts.publish(stalled, store)))
                .containsOnly(false);
        assertThat(attempts.publish(successor, store)).isTrue();
        assertThat(attempts.publish(successor, store)).isFalse();
        assertThat(attempts.claim(id)).isEmpty();
        assertThat(stored).hasValue(1);
    }

    @Test
    void aCancelledEstimationCannotPublish() {
        Attempt attempt = attempts.claim(id).orElseThrow();
        estimations.cancel(id);

        assertThat(attempts.publish(attempt, () -> Outcome.NONE)).isFalse();
        assertThat(estimations.get(id).status()).isEqualTo(EstimationStatus.CANCELLED);
    }

    @Test
    void aTaskThatKeepsFailingEndsItsEstimation() {
        assertThat(TestService.bean(EstimationJob.class).run(id, Faults.MAX_FAILURES, () -> false))
                .isTrue();

        assertThat(estimations.get(id).status()).isEqualTo(EstimationStatus.FAILED);
        assertThat(estimations.get(id).error()).contains("cut off 5 times");
    }
}
