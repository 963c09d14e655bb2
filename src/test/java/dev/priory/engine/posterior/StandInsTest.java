package dev.priory.engine.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.prior.Refits;
import dev.priory.testing.Models;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

/** Pooled draws of a normal dose response, where every rate has a closed form. */
class StandInsTest {
    private static final Model MODEL = Models.of("""
            parameters: {a: {prior: {distribution: normal, mean: 10, sd: 2}}}
            states: {x: {initial: 0, rate: 0}}
            inputs: {iv: {state: x}}
            observables: {y: {value: a + x, error: {sd: 0.05}}}
            treatments: {high: {success: "at(y, 2) > 13"}}
            """);
    private static final double[][] NODES =
            UnitCube.toNodes(MODEL.space(), UnitCube.grid(MODEL.space(), 8_000), Workers.of(1));
    private static final double[] WEIGHTS = Vectors.filled(NODES.length, 1.0 / NODES.length);

    @Test
    void aPatientWithOwnDosesGetsTheRatesOfAllNodes() {
        var prior = new DiscretePrior(
                NODES,
                WEIGHTS,
                0,
                1,
                ErrorLaw.STATED,
                Refits.NONE,
                List.of(),
                List.of(PooledDraws.of(List.of(Measurement.of(1, "y", 0)), 0, NODES.length)));
        var patient = new Subject(
                "p", null, Course.of(List.of(Dose.bolus(0, "iv", 1))), List.of(Measurement.of(1, "y", 13.03)));
        Prediction.SuccessRate rate = new Predictor(MODEL, prior)
                .predict(patient, MODEL.treatments(), List.of(), Workers.of(1))
                .treatments()
                .get("high");

        double variance = 1 / (1 / 4.0 + 400);
        var posterior = new NormalDistribution(variance * (10 / 4.0 + 400 * 12.03), Math.sqrt(variance));
        assertThat(rate.successRate()).isCloseTo(1 - posterior.cumulativeProbability(12), within(0.003));
        assertThat(rate.priorRate()).isCloseTo(new NormalDistribution().cumulativeProbability(-1), within(0.002));
        assertThat(rate.exposures().get("at(y, 2)").mean()).isCloseTo(posterior.getMean() + 1, within(0.001));
    }

    @Test
    void carriersSpeakForThemselvesAndFewOthersAreSimulated() {
        int[] carriers = IntStream.range(3_000, 3_200).toArray();
        StandIns standIns = StandIns.of(WEIGHTS, carriers);
        assertThat(standIns.simulated()).hasSize(1_200);
        assertThat(Arrays.stream(carriers)
                        .map(k -> standIns.simulated()[standIns.sources()[k]])
                        .toArray())
                .isEqualTo(carriers);
    }
}
