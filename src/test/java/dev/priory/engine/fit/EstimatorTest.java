package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Boluses;
import dev.priory.testing.Calibration;
import dev.priory.testing.Models;
import dev.priory.testing.NormalGroups;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Slow
class EstimatorTest {
    private static final Model LINE = Models.of(
            "{parameters: {a: {prior: {distribution: uniform, min: 0, max: 10}}}, observables: {y: {value: a, error: {sd: 1}}}, treatments: {high: {success: a > 5}}}");

    private static final Method[] ON_NODES =
            EnumSet.complementOf(EnumSet.of(Method.NORMAL)).toArray(Method[]::new);

    private static Subject reading(String id, String diagnosis, double value) {
        return new Subject(id, diagnosis, Course.NONE, List.of(Measurement.of(0, "y", value)));
    }

    private static List<Subject> readings(String diagnosis, int count, double mean) {
        SplittableRandom random = Streams.of(count, diagnosis);
        return IntStream.range(0, count)
                .mapToObj(i -> reading(diagnosis + i, diagnosis, mean + Streams.normal(random)))
                .toList();
    }

    @Property(tries = 8, seed = "3")
    void neitherTheOrderOfPatientsNorTheThreadsChangeABit(
            @ForAll NodeStrategy strategy, @ForAll @IntRange(min = 1, max = 14) int size, @ForAll long seed) {
        List<Subject> cohort = Boluses.cohort(seed, size);
        var shuffled = new ArrayList<>(cohort);
        Collections.shuffle(shuffled, new Random(seed));
        var settings = new EstimationSettings(
                List.of(ON_NODES),
                strategy,
                100,
                strategy == NodeStrategy.POSTERIOR_SAMPLES ? 200 : null,
                null,
                null,
                null,
                false,
                false,
                seed,
                SmoothSettings.USUAL);
        EstimationResult first =
                Estimator.estimate(Boluses.MODEL, cohort, settings, null, Workers.of(1), Progress.NONE);
        EstimationResult second =
                Estimator.estimate(Boluses.MODEL, shuffled, settings, null, Workers.of(3), Progress.NONE);

        for (int i = 0; i < first.priors().size(); i++) {
            FittedPrior a = first.priors().get(i);
            FittedPrior b = second.priors().get(i);
            assertThat(Requests.nodes(b).nodes())
                    .isDeepEqualTo(Requests.nodes(a).nodes());
            assertThat(Requests.nodes(b).weights()).isEqualTo(Requests.nodes(a).weights());
            assertThat(Requests.nodes(b).refits().weights())
                    .isDeepEqualTo(Requests.nodes(a).refits().weights());
            assertThat(Arrays.asList(b.heldOut(), b.validation(), b.recommended()))
                    .isEqualTo(Arrays.asList(a.heldOut(), a.validation(), a.recommended()));
            assertThat(Arrays.stream(Requests.nodes(a).weights()).min().orElseThrow())
                    .isNotNegative();
            assertThat(Vectors.sum(Requests.nodes(a).weights())).isCloseTo(1, within(1e-12));
        }
    }

    @Property(tries = 10, seed = "4")
    void theLikelihoodNeverFallsFromStepToStep(@ForAll long seed) {
        List<Subject> cohort = Boluses.cohort(seed, 8);

        double[] likelihoods = Stream.of(0, 1, 2, 10, 100, null)
                .mapToDouble(steps -> Requests.prior(
                                        Requests.run(
                                                Boluses.MODEL,
                                                cohort,
                                                new EstimationSettings(
                                                        List.of(Method.NPMLE),
                                                        NodeStrategy.GRID,
                                                        100,
                                                        steps,
                                                        null,
                                                        null,
                                                        false,
                                                        false,
                                                        seed)),
                                        Method.NPMLE)
                                .logLikelihood()
                        + (steps == null ? 8e-6 : 0))
                .toArray();

        assertThat(likelihoods).isSorted();
    }

    @Test
    void heldOutScoresAreThoseOfLeavingEachPatientOutByHand() {
        double[] values = {1, 2, 9};
        List<Subject> cohort = IntStream.range(0, 3)
                .mapToObj(i -> reading("p" + i, null, values[i]))
                .toList();

        FittedPrior fitted = Requests.prior(
                Requests.run(
                        LINE,
                        cohort,
                        new EstimationSettings(
                                List.of(Method.NPMLE), NodeStrategy.GRID, 3, 1, null, null, false, false, 1)),
                Method.NPMLE);

        double[][] likelihoods = Arrays.stream(values)
                .mapToObj(y -> DoubleStream.of(0, 5, 10)
                        .map(a -> Math.exp(NormalTable.logDensity(y - a)))
                        .toArray())
                .toArray(double[][]::new);
        double[] scores = IntStream.range(0, 3)
                .mapToDouble(out -> Math.log(IntStream.range(0, 3)
                        .filter(m -> m != out)
                        .mapToDouble(m -> Vectors.dot(Vectors.normalised(likelihoods[m]), likelihoods[out]) / 2)
                        .sum()))
                .toArray();
        double mean = Vectors.sum(scores) / 3;
        assertThat(Requests.nodes(fitted).nodes()).isDeepEqualTo(new double[][] {{0}, {5}, {10}});
        assertThat(fitted.heldOut().logLikelihood()).isCloseTo(3 * mean, within(1e-10));
        assertThat(fitted.heldOut().standardError())
                .isCloseTo(
                        Math.sqrt(1.5
                                * Arrays.stream(scores)
                                        .map(s -> (s - mean) * (s - mean))
                                        .sum()),
                        within(1e-10));
    }

    /** Smoothing data and model alike must leave the estimate in place: a point mass stays one. */
    @Test
    void doubleSmoothingDoesNotWidenThePrior() {
        var settings = new EstimationSettings(
                List.of(Method.DS_MLE), NodeStrategy.GRID, 101, null, null, Map.of("y", 1.0), false, false, 1);

        Summary a = Requests.prior(Requests.run(LINE, readings("x", 400, 5), settings), Method.DS_MLE)
                .parameters()
                .get("a");

        assertThat(a.mean()).isCloseTo(5, within(0.15));
        assertThat(a.sd()).as("it would be 1 without widening the error").isLessThan(0.5);
    }

    @Test
    void eachLargeDiagnosisGetsItsOwnPriors() {
        List<Subject> cohort = Stream.of(readings("low", 40, 2), readings("high", 30, 8), readings("rare", 3, 5))
                .flatMap(List::stream)
                .toList();

        EstimationResult result = Requests.run(
                LINE,
                cohort,
                new EstimationSettings(List.of(Method.NPMLE), NodeStrategy.GRID, 51, null, null, null, true, false, 1));

        List<FittedPrior> served =
                result.priors().stream().filter(FittedPrior::recommended).toList();
        assertThat(served).extracting(FittedPrior::diagnosis).containsExactly(null, "high", "low");
        assertThat(served).extracting(fit -> fit.prior().patients()).containsExactly(73, 30, 40);
        assertThat(served.get(1).parameters().get("a").mean()).isCloseTo(8, within(0.6));
        assertThat(result.warnings())
                .anyMatch(warning -> warning.code().equals("GROUP_TOO_SMALL")
                        && warning.message().contains("'rare'"));
    }

    @Test
    void theComparisonShowsHowFarTheActivePriorIsOff() {
        DiscretePrior active =
                DiscretePrior.imported(LINE, List.of("a"), new double[][] {{1}, {3}}, new double[] {1, 1});

        Comparison comparison = Estimator.estimate(
                        LINE,
                        readings("x", 60, 8),
                        Requests.settings(NodeStrategy.GRID, 51, Method.NPMLE),
                        active,
                        Workers.of(2),
                        Progress.NONE)
                .comparison();

        assertThat(comparison.parameters().get("a").activeMean()).isEqualTo(2);
        assertThat(comparison.parameters().get("a").mean()).isCloseTo(8, within(0.5));
        assertThat(comparison.treatments().get("high").meanChange()).isCloseTo(1, within(0.03));
        assertThat(comparison.activeLogLikelihood()).isLessThan(comparison.logLikelihood() - 500);
    }

    @Test
    void failedNodesAreCountedAndGetNoWeight() {
        Model model = Models.of(
                "{parameters: {a: {prior: {distribution: uniform, min: -4, max: 16}}}, observables: {y: {value: sqrt(a), error: {sd: 1}}}}");

        EstimationResult result =
                Requests.run(model, readings("x", 30, 2), Requests.settings(NodeStrategy.GRID, 21, ON_NODES));

        assertThat(result.warnings()).extracting(Warning::code).contains("FAILED_SIMULATIONS");
        assertThat(result.priors()).allMatch(prior -> prior.failedNodes() == 4);
        assertThat(result.priors().stream().skip(1).filter(prior -> prior.method() != Method.BLEND))
                .allMatch(prior ->
                        Arrays.stream(Requests.nodes(prior).weights(), 0, 4).sum() == 0);
    }

    @Test
    void onePatientAndOneNodeWork() {
        EstimationResult result =
                Requests.run(LINE, List.of(reading("only", null, 4)), Requests.settings(NodeStrategy.SOBOL, 1));

        assertThat(result.recommended().method()).isEqualTo(Method.NON_INFORMATIVE);
        assertThat(result.priors())
                .hasSize(5)
                .allMatch(prior ->
                        prior.heldOut() == null && Requests.nodes(prior).weights()[0] == 1);
    }

    @Test
    void aPatientWhomNoNodeFitsIsNamed() {
        List<Subject> cohort = Stream.concat(readings("x", 30, 4).stream(), Stream.of(reading("typo", null, 41)))
                .toList();

        assertThat(Requests.run(LINE, cohort, Requests.settings(NodeStrategy.GRID, 50, Method.NPMLE))
                        .warnings())
                .filteredOn(w -> w.code().equals("PATIENTS_NOT_FITTED"))
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("1 of 31", "'typo'");
    }

    /** These readings scatter less than their error, so a point mass has the best held-out likelihood. */
    @Test
    void aPointMassIsNotServedOnASlightLead() {
        List<Subject> cohort = IntStream.range(0, 30)
                .mapToObj(i -> reading("p" + i, null, 5 + 0.9 * StandardNormal.quantile((i + 0.5) / 30)))
                .toList();

        EstimationResult result = Requests.run(LINE, cohort, EstimationSettings.defaults(1));

        assertThat(Requests.prior(Requests.run(LINE, cohort, Requests.settings(null, null, Method.NPMLE)), Method.NPMLE)
                        .parameters()
                        .get("a")
                        .sd())
                .isLessThan(0.02);
        assertThat(result.recommended().parameters().get("a").sd()).isGreaterThan(0.1);
    }

    @Test
    void nodesTooSparseForTheLikelihoodsAreWarnedOf() {
        Model model = Models.of(Boluses.YAML.replace("sd: 0.15", "sd: 0.001"));
        List<Subject> cohort = Boluses.draw(3, 20, 0.001, 1, 6, 18).stream()
                .map(Boluses.Drawn::subject)
                .toList();

        EstimationResult result =
                Requests.run(model, cohort, Requests.settings(NodeStrategy.ADAPTIVE, 256, Method.EARLY_STOPPED));

        assertThat(result.warnings()).extracting(Warning::code).contains("NODES_TOO_SPARSE");
        assertThat(Requests.prior(result, Method.EARLY_STOPPED).prior().caveats())
                .extracting(Warning::code)
                .contains("TEMPERED");
    }

    @Test
    void aPriorThatPilesUpOnABoundSaysSo() {
        assertThat(Requests.run(LINE, readings("x", 30, 11), EstimationSettings.defaults(1))
                        .warnings())
                .anyMatch(w -> w.code().equals("MASS_ON_BOUND") && w.message().contains("a at its upper bound"));
    }

    @ParameterizedTest
    @EnumSource(names = {"ADAPTIVE", "POSTERIOR_SAMPLES"})
    void aProportionalErrorOnAPredictionOfZeroNamesThePatientAndTheTime(NodeStrategy strategy) {
        Model model = Models.of(Models.ORAL.replace("cv * observed", "cv * predicted"));
        var early = new Subject(
                "p9", null, Course.of(List.of(Dose.bolus(5, "oral", 600))), List.of(Measurement.of(2, "level", 0.1)));

        assertThatThrownBy(() -> Requests.run(model, List.of(early), Requests.settings(strategy, 64)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'p9'", "time 2.0", "additive term");
    }

    @Test
    void aRequestThatCannotFitIsRefusedWithTheSizeThatWould() {
        List<Subject> cohort = readings("x", 10_000, 5);
        IntFunction<List<Problem>> check = count ->
                Estimator.check(LINE, cohort, Requests.settings(NodeStrategy.SOBOL, count, Method.NPMLE), 2L << 30);

        Matcher size = Pattern.compile("at most (\\d+) nodes fit")
                .matcher(check.apply(100_000).get(0).message());

        assertThat(size.find()).isTrue();
        int fitting = Integer.parseInt(size.group(1));
        assertThat(fitting).isBetween(20_000, 40_000);
        assertThat(check.apply(fitting)).isEmpty();
        assertThat(check.apply(fitting + 1)).extracting(Problem::location).containsExactly("nodes.count");
    }

    /**
     * Three cohorts and 600 new patients: a share of 0.9 is then known to about 0.015, and the benchmark has the finer
     * figures.
     */
    @Test
    void whatIsServedForAnIdentifiableModelIsCalibrated() {
        var calibration = new Calibration();
        for (int seed = 1; seed <= 3; seed++) {
            calibration.add(
                    Requests.run(Boluses.MODEL, Boluses.cohort(seed, 200), EstimationSettings.defaults(seed))
                            .recommended()
                            .prior(),
                    1_000 + seed,
                    200);
        }

        assertThat(calibration.parameters.getAverage()).isBetween(0.85, 0.95);
        assertThat(calibration.readings.getAverage()).isBetween(0.85, 0.95);
        for (int bin = 0; bin < 5; bin++) {
            assertThat(calibration.predicted.get(bin).getAverage())
                    .isCloseTo(calibration.ideal.get(bin).getAverage(), within(0.07));
        }
    }

    /**
     * The two groups lie closer than noisy readings resolve, so a smooth prior misses them alike in every cohort. The next test bounds the width.
     */
    @Test
    void theIntervalOfASuccessRateAllowsForWhatSmoothingHides() {
        assertThat(NormalGroups.TWO.coverage(40, 40)).isGreaterThan(0.85);
        assertThat(NormalGroups.TWO.coverage(20, 200)).isGreaterThan(0.85);
    }

    @Test
    void theIntervalOfASuccessRateNarrowsWithTheCohort() {
        double[] widths = IntStream.of(40, 4_000)
                .mapToDouble(size -> {
                    List<Subject> cohort = Stream.concat(
                                    readings("a", size / 2, 1).stream(), readings("b", size / 2, 9).stream())
                            .toList();
                    PopulationPrior prior = Requests.prior(
                                    Requests.run(LINE, cohort, Requests.settings(NodeStrategy.GRID, 11, Method.NPMLE)),
                                    Method.NPMLE)
                            .prior();
                    Prediction.SuccessRate rate = new Predictor(LINE, prior)
                            .predict(
                                    new Subject("new", null, Course.NONE, List.of()),
                                    LINE.treatments(),
                                    List.of(),
                                    Workers.of(1))
                            .treatments()
                            .get("high");
                    return (rate.high() - rate.low()) / (2 * 1.645 * Math.sqrt(0.25 / size));
                })
                .toArray();

        // The groups are far apart, so the rate is a binomial share. 60 samples give its width to about 12%.
        assertThat(widths).containsExactly(new double[] {1, 1}, within(0.35));
    }
}
