package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.report.WarningCode;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What priors on nodes must not hide. */
class NodePriorsTest {
    private static final Model LINE = Models.of(
            "{parameters: {a: {prior: {distribution: uniform, min: -50, max: 50}}}, observables: {y: {value: a, error: {sd: 1}}}, treatments: {high: {success: a > 0}}}");

    private static Subject reading(String id, double value) {
        return new Subject(id, null, Course.NONE, List.of(Measurement.of(0, "y", value)));
    }

    /** With their own draws among the nodes, a member's posterior would be the square of the right one. */
    @Test
    void aMemberOfTheCohortIsPredictedFromTheDrawsOfTheOthers() {
        List<Subject> cohort =
                IntStream.range(0, 10).mapToObj(i -> reading("p" + i, 1.5 * i)).toList();
        var settings = new EstimationSettings(
                List.of(Method.NPMLE), NodeStrategy.POSTERIOR_SAMPLES, 4_000, 0, null, null, false, false, 1);
        var predictor = new Predictor(
                LINE,
                Requests.prior(Requests.run(LINE, cohort, settings), Method.NPMLE)
                        .prior());

        Summary member = predictor
                .predict(cohort.get(9), Map.of(), List.of(), Workers.of(1))
                .parameters()
                .get("a");

        // Each other patient adds a normal around their reading, with a variance of 1.
        double[] shares = IntStream.range(0, 9)
                .mapToDouble(i -> Math.exp(-Math.pow(13.5 - 1.5 * i, 2) / 4))
                .toArray();
        double mean = Vectors.dot(
                Vectors.normalised(shares),
                IntStream.range(0, 9).mapToDouble(i -> (13.5 + 1.5 * i) / 2).toArray());
        assertThat(member.mean()).isCloseTo(mean, within(0.15));
    }

    @Test
    void doubleSmoothingWithFewCopiesSaysSo() {
        List<Subject> cohort = IntStream.range(0, 1_600)
                .mapToObj(i -> reading("p" + i, 3 * StandardNormal.quantile((i + 0.5) / 1_600)))
                .toList();
        var settings = new EstimationSettings(
                List.of(Method.DS_MLE), NodeStrategy.GRID, 50, 5, null, Map.of("y", 1.0), false, false, 1);

        assertThat(Requests.prior(Requests.run(LINE, cohort, settings), Method.DS_MLE)
                        .warnings())
                .anyMatch(warning -> warning.is(WarningCode.FEW_SMOOTHED_COPIES));
        assertThat(Requests.prior(Requests.run(LINE, cohort.subList(0, 300), settings), Method.DS_MLE)
                        .warnings())
                .noneMatch(warning -> warning.is(WarningCode.FEW_SMOOTHED_COPIES));
    }

    @Test
    void refitsThatRuleAPatientOutWidenTheInterval() {
        double[][] nodes = {{-45}, {45}};
        float[][] agreeing =
                IntStream.range(0, 40).mapToObj(i -> new float[] {0.5f, 0.5f}).toArray(float[][]::new);
        float[][] lacking = IntStream.range(0, 40)
                .mapToObj(i -> i < 16 ? new float[] {1, 0} : agreeing[i])
                .toArray(float[][]::new);
        ToDoubleFunction<float[][]> low = refits -> new Predictor(
                        LINE,
                        new DiscretePrior(
                                nodes,
                                new double[] {0.5, 0.5},
                                1_000,
                                1,
                                ErrorLaw.STATED,
                                new Refits(refits),
                                List.of()))
                .predict(reading("new", 45), LINE.treatments(), List.of(), Workers.of(1))
                .treatments()
                .get("high")
                .low();

        assertThat(low.applyAsDouble(agreeing)).isGreaterThan(0.99);
        assertThat(low.applyAsDouble(lacking)).isLessThan(0.6);
    }
}
