package dev.priory.estimation.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.estimation.Workload;
import dev.priory.testing.Models;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CapacityTest {
    private static Workload needing(long bytes) {
        return new Workload(1, bytes, false);
    }

    @Test
    void fitsTogetherNeverPlanOnMoreThanTheHeap() {
        var capacity = new Capacity(100, Duration.ZERO);
        Capacity.Lease large = capacity.admit(needing(60)).orElseThrow();

        assertThat(capacity.admit(needing(41))).isEmpty();
        assertThat(capacity.admit(needing(40))).isPresent();
        large.close();
        assertThat(capacity.admit(needing(60))).isPresent();
    }

    @Test
    void aThirdFitIsOnTrialUntilAPlaceComesFree() {
        var capacity = new Capacity(100, Duration.ZERO);
        Capacity.Lease first = capacity.admit(needing(1)).orElseThrow();
        assertThat(capacity.admit(needing(1))).isPresent();

        assertThat(capacity.admit(needing(1).asLengthy())).isEmpty();
        Capacity.Lease third = capacity.admit(needing(1)).orElseThrow();
        assertThat(capacity.admit(needing(1))).isEmpty();
        assertThat(first.mustGiveWay()).isFalse();
        assertThat(third.mustGiveWay()).isTrue();
        first.close();
        assertThat(third.mustGiveWay()).isFalse();
    }

    @Test
    void aWorkloadIsTheLeastShareOfTheHeapThatTheEngineAccepts() {
        Model model = Models.bundled("spring");
        List<Subject> subjects = IntStream.range(0, 1000)
                .mapToObj(i -> new Subject("s" + i, null, Course.NONE, List.of(Measurement.of(1, "position", 2))))
                .toList();
        var settings = new EstimationSettings(null, NodeStrategy.GRID, 10_000, null, null, null, false, false, 1);
        long heap = 1L << 31;

        long bytes = Workload.of(model, subjects, settings, heap).heapBytes();

        assertThat(Estimator.check(model, subjects, settings, bytes)).isEmpty();
        assertThat(Estimator.check(model, subjects, settings, bytes - heap / 64))
                .isNotEmpty();
    }
}
