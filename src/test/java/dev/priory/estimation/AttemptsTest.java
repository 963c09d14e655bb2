package dev.priory.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.estimation.jobs.EstimationJob;
import dev.priory.estimation.jobs.JobFaults;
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
                        attempts.fail(stalled, new Failure("late")),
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
    void aPatientWhoWasDeletedDuringTheFitIsNotNamedEvenIfTheirIdIsBack() {
        String population = estimations.get(id).population();
        String patient = "/populations/" + population + "/patients/gone";
        TestService.api().put(patient, "{}").expect(201);
        TestService.bean(Snapshots.class).take(id, population, List.of());
        Attempt attempt = attempts.claim(id).orElseThrow();
        TestService.api().delete(patient).expect(204);
        TestService.api().put(patient, "{}").expect(201);

        attempts.fail(attempt, new Failure("for patient 'gone', nothing fits", List.of("gone")));

        assertThat(estimations.get(id).error()).isEqualTo("for patient [deleted], nothing fits");
    }

    @Test
    void namedPatientsAreErasedWhateverTheWording() {
        String population = estimations.get(id).population();
        List<String> ids = List.of("o", "o'brien");
        ids.forEach(one -> TestService.api()
                .put("/populations/" + population + "/patients/" + one, "{}")
                .expect(201));
        TestService.bean(Snapshots.class).take(id, population, List.of());
        Warning warning = new Warning(WarningCode.PATIENTS_NOT_FITTED, "Look at 'o'brien' and 'o'!").naming(ids);
        attempts.publish(
                attempts.claim(id).orElseThrow(), () -> new Outcome(null, null, null, null, null, List.of(warning)));
        assertThat(estimations.get(id).warnings()).containsExactly(warning.naming(List.of("o'brien", "o")));

        TestService.api()
                .delete("/populations/" + population + "/patients/o'brien")
                .expect(204);

        assertThat(estimations.get(id).warnings())
                .containsExactly(warning.reworded("Look at [deleted] and 'o'!").naming(List.of("o")));
    }

    @Test
    void aTaskThatKeepsFailingEndsItsEstimation() {
        assertThat(TestService.bean(EstimationJob.class).run(id, JobFaults.MAX_FAILURES, () -> false))
                .isTrue();

        assertThat(estimations.get(id).status()).isEqualTo(EstimationStatus.FAILED);
        assertThat(estimations.get(id).error()).contains("cut off 5 times");
    }
}
