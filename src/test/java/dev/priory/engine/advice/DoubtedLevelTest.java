package dev.priory.engine.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.WarningCode;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DoubtedLevelTest {
    private static final Model MODEL = Models.of("""
            parameters: {cl: {prior: {distribution: log-normal, median: 4, logSd: 0.25}}}
            states: {body: {initial: 0, rate: -cl / 50 * body}}
            inputs: {iv: {state: body}}
            observables: {level: {value: body / 50, error: {sd: 0.1, scale: log, wild: 0.03}}}
            """);

    private static RegimenRanking search(double trough) {
        var patient = new Subject(
                "p",
                null,
                Course.of(List.of(new Dose(0, "iv", 1_000, 0, 8, 12))),
                List.of(Measurement.of(95, "level", trough)));
        RegimenTrial trial =
                RegimenTrial.of(MODEL, new RegimenTrial.Goal(Map.of(), "at(level, 335) > 8", "at(level, 335) < 30"));
        return RegimenSearch.run(
                new Predictor(MODEL, SmoothPrior.own(MODEL)),
                patient,
                trial,
                new RegimenSearch.Grid(List.of(new Dose(96, "iv", 0, 0, 20, 12)), new double[] {250, 500, 1_000}),
                0.6,
                Workers.of(1));
    }

    @Test
    void noDoseIsNamedThatWouldBeUnsafeIfTheLevelWereTrue() {
        RegimenRanking usual = search(12);
        RegimenRanking doubted = search(70);

        assertThat(usual.smallest().amount()).isEqualTo(1_000);
        assertThat(doubted.warnings()).anyMatch(warning -> warning.is(WarningCode.REPEAT_MEASUREMENT));
        assertThat(doubted.smallest()).isNull();
        assertThat(doubted.regimens())
                .filteredOn(regimen -> regimen.amount() == 1_000)
                .singleElement()
                .satisfies(regimen -> assertThat(regimen.unsafeRate()).isGreaterThan(0.99));
    }
}
