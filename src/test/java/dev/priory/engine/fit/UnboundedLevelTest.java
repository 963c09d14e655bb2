package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UnboundedLevelTest {
    /** An endless infusion of 10 leads to the level 50 / (k - 10), and to none where k is at most 10. */
    private static final Model MODEL = Models.of("""
            parameters: {k: {prior: {distribution: uniform, min: 0, max: 20}}}
            states: {c: {initial: 0, rate: -k * c / (5 + c)}}
            inputs: {iv: {state: c}}
            observables: {level: {value: c, error: {sd: 2}}}
            """);

    @Test
    void theReferencePriorFindsNoInformationInLevelsWithoutBound() {
        var infused = Course.of(List.of(Dose.of(0, "iv", 0, null, 10.0, null, null, Dose.Past.STEADY)));
        List<Subject> cohort = Stream.of(8.0, 11.0, 20.0)
                .map(level -> new Subject("p" + level, null, infused, List.of(Measurement.of(0, "level", level))))
                .toList();

        DiscretePrior prior = Requests.nodes(Requests.prior(
                Requests.run(MODEL, cohort, Requests.settings(NodeStrategy.GRID, 20, Method.REFERENCE)),
                Method.REFERENCE));

        assertThat(IntStream.range(0, prior.weights().length)
                        .filter(k -> prior.nodes()[k][0] < 10)
                        .mapToDouble(k -> prior.weights()[k])
                        .sum())
                .isLessThan(1e-3);
    }
}
