package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.model.Model;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.testing.Models;
import java.util.List;
import org.junit.jupiter.api.Test;

class PriorComparisonTest {
    /** The run fails where k is below 0, which is Phi(-1) of the prior. Elsewhere the treatment succeeds. */
    private static final Model MODEL = Models.of("""
            parameters: {k: {prior: {distribution: normal, mean: 1, sd: 1}}}
            states: {c: {initial: 1, rate: -sqrt(k) * c}}
            observables: {level: {value: c, error: {sd: 0.1}}}
            treatments: {wait: {success: "at(level, 2) < 2"}}
            """);

    @Test
    void aFailedRunCountsAgainstATreatmentAsInAPrediction() {
        var cohort = new Cohort(
                MODEL, List.of(new Subject("p", null, Course.NONE, List.of(Measurement.of(1, "level", 0.4)))));
        var nodes =
                DiscretePrior.imported(MODEL, List.of("k"), new double[][] {{-1}, {1}, {2}}, new double[] {1, 2, 1});

        assertThat(PriorComparison.rates(cohort, nodes, Workers.of(1))[0][0]).isCloseTo(0.75, within(1e-12));
        assertThat(PriorComparison.rates(cohort, SmoothPrior.own(MODEL), Workers.of(1))[0][0])
                .isCloseTo(0.8413, within(0.02));
    }
}
