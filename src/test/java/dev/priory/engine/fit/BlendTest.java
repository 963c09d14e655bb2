package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.Progress;
import dev.priory.testing.Boluses;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** What {@code {}} serves: how it moves from a published prior, and from the population's to a diagnosis's. */
@Slow
class BlendTest {
    private static final String LINE = """
            parameters: {a: {prior: {distribution: normal, mean: 5, sd: 1}}}
            observables: {y: {value: a, error: {sd: 0.5}}}
            treatments: {high: {success: a > 5}}
            """;
    private static final Model PUBLISHED = Models.of(LINE + "published: {source: A trial, patients: 400}");

    /** Each patient has two readings. */
    private static List<Subject> cohort(String diagnosis, int count, double mean, long seed) {
        SplittableRandom random = Streams.of(seed, diagnosis);
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    double a = mean + Streams.normal(random);
                    return new Subject(
                            diagnosis + i,
                            diagnosis,
                            Course.NONE,
                            IntStream.range(0, 2)
                                    .mapToObj(time -> Measurement.of(time, "y", a + 0.5 * Streams.normal(random)))
                                    .toList());
                })
                .toList();
    }

    private static double rate(Model model, PopulationPrior prior, double... readings) {
        var patient = new Subject(
                "new",
                null,
                Course.NONE,
                Arrays.stream(readings).mapToObj(y -> Measurement.of(0, "y", y)).toList());
        return new Predictor(model, prior)
                .predict(patient, model.treatments(), List.of(), Workers.of(1))
                .treatments()
                .get("high")
                .successRate();
    }

    /** The closed form for a normal population with this mean, after one reading. */
    private static double exact(double mean, double reading) {
        return StandardNormal.cdf((0.2 * mean + 0.8 * reading - 5) / Math.sqrt(0.2));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void threeLocalPatientsLeaveAPublishedPriorInPlace(long seed) {
        FittedPrior served = Requests.run(PUBLISHED, cohort("x", 3, 5, seed), EstimationSettings.defaults(seed))
                .recommended();

        assertThat(served.method()).isEqualTo(Method.BLEND);
        assertThat(rate(PUBLISHED, served.prior())).isCloseTo(0.5, within(0.05));
        for (double reading : new double[] {4.5, 5, 5.5}) {
            assertThat(rate(PUBLISHED, served.prior(), reading)).isCloseTo(exact(5, reading), within(0.05));
        }
    }

    @Test
    void twoHundredPatientsOfAnotherPopulationTakeOver() {
        EstimationResult result = Requests.run(PUBLISHED, cohort("x", 200, 6, 1), EstimationSettings.defaults(1));
        FittedPrior served = result.recommended();

        assertThat(served.parts().get(0).weight())
                .as("the published prior's share")
                .isLessThan(0.1);
        assertThat(rate(PUBLISHED, served.prior())).isCloseTo(StandardNormal.cdf(1), within(0.05));
        assertThat(rate(PUBLISHED, served.prior(), 5)).isCloseTo(exact(6, 5), within(0.05));
        assertThat(result.priors())
                .extracting(FittedPrior::method)
                .containsExactly(
                        Method.NON_INFORMATIVE,
                        Method.NPMLE,
                        Method.MPLE,
                        Method.DS_MLE,
                        Method.EARLY_STOPPED,
                        Method.NORMAL,
                        Method.BLEND);
        assertThat(result.priors().subList(1, 4))
                .allMatch(prior -> prior.heldOut() != null && prior.optimalityGap() < 1e-4);
    }

    /** The flat prior would give 0.5, and the truth is 0.84. */
    @ParameterizedTest
    @CsvSource({"1, true", "2, true", "3, true", "1, false", "2, false", "3, false", "4, false", "5, false"})
    void aSmallDiagnosisThatIsLikeTheRestKeepsThePopulationsRate(long seed, boolean smooth) {
        Model flat = Models.of(LINE.replace("normal, mean: 5, sd: 1", "uniform, min: 0, max: 10"));
        List<Subject> cohort = Stream.concat(
                        cohort("common", 200, 6, seed).stream()
                                .map(patient ->
                                        new Subject(patient.id(), null, patient.course(), patient.measurements())),
                        cohort("rare", 10, 6, seed).stream())
                .toList();

        EstimationResult result = Requests.run(
                flat,
                cohort,
                new EstimationSettings(
                        null,
                        smooth ? null : NodeStrategy.GRID,
                        smooth ? null : 100,
                        null,
                        null,
                        null,
                        true,
                        false,
                        seed));

        FittedPrior served = result.priors().stream()
                .filter(prior -> prior.recommended() && prior.diagnosis() != null)
                .findFirst()
                .orElse(result.recommended());
        assertThat(rate(flat, served.prior())).isCloseTo(0.84, within(0.11));
    }

    @Test
    void aDiagnosisThatDiffersGetsItsOwnRate() {
        Model model = Models.of(LINE);
        List<Subject> cohort = Stream.concat(cohort("high", 60, 6, 1).stream(), cohort("low", 30, 3.5, 1).stream())
                .toList();

        EstimationResult result =
                Requests.run(model, cohort, new EstimationSettings(null, null, null, null, null, null, true, false, 1));

        FittedPrior low = result.priors().stream()
                .filter(prior -> prior.recommended() && "low".equals(prior.diagnosis()))
                .findFirst()
                .orElseThrow();
        assertThat(rate(model, low.prior())).isLessThan(0.2);
        assertThat(rate(model, result.recommended().prior())).isGreaterThan(0.45);
    }

    @Test
    void neitherTheOrderOfPatientsNorTheThreadsChangeABit() {
        List<Subject> cohort = Boluses.cohort(1, 12);
        var reversed = new ArrayList<>(cohort);
        Collections.reverse(reversed);

        EstimationResult first = Estimator.estimate(
                Boluses.MODEL, cohort, EstimationSettings.defaults(1), null, Workers.of(1), Progress.NONE);
        EstimationResult second = Estimator.estimate(
                Boluses.MODEL, reversed, EstimationSettings.defaults(1), null, Workers.of(3), Progress.NONE);

        assertThat(JsonMapper.shared().writeValueAsString(second))
                .isEqualTo(JsonMapper.shared().writeValueAsString(first));
    }
}
