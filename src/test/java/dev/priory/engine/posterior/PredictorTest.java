package dev.priory.engine.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Boluses;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Springs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A normal prior with a normal error has a normal posterior, which a fine grid must reproduce. */
class PredictorTest {
    private static final String YAML = """
            parameters: {a: {prior: {distribution: normal, mean: 10, sd: 2}}}
            observables:
              y: {value: a, error: {sd: 1}}
              growth: {value: exp(a), error: {sd: 1, scale: log}}
              relative: {value: a, error: {sd: 0.1 * observed}}
              bare: {value: 2 * a}
            treatments: {high: {success: a > 12}}
            """;
    private static final Model MODEL = Models.of(YAML);
    private static final double[][] NODES =
            UnitCube.toNodes(MODEL.space(), UnitCube.grid(MODEL.space(), 20_000), Workers.of(1));
    private static final NormalDistribution STANDARD = new NormalDistribution();

    private static DiscretePrior prior(double temperature, double errorScale) {
        return new DiscretePrior(
                NODES,
                Vectors.filled(NODES.length, 1.0 / NODES.length),
                0,
                temperature,
                new ErrorLaw(errorScale),
                Refits.NONE,
                List.of());
    }

    private static Prediction predict(DiscretePrior prior, Measurement... measurements) {
        return new Predictor(MODEL, prior)
                .predict(
                        new Subject("p", null, Course.NONE, List.of(measurements)),
                        MODEL.treatments(),
                        List.of(0.5),
                        Workers.of(2));
    }

    @ParameterizedTest
    @CsvSource({
        "y, , 1, 1, 1",
        "y, 0.5, 1, 1, 0.25",
        "y, , 4, 1, 4",
        "y, , 1, 3, 9",
        "growth, , 1, 1, 1",
        "relative, , 1, 1, 1.44"
    })
    void thePosteriorIsTheConjugateOne(
            String observable, Double ownSd, double temperature, double errorScale, double variance) {
        boolean log = observable.equals("growth");

        Prediction prediction = predict(
                prior(temperature, errorScale), new Measurement(0, observable, log ? Math.exp(12) : 12, ownSd, null));

        var exact = new NormalDistribution(
                (10 * variance + 12 * 4) / (variance + 4), Math.sqrt(4 * variance / (variance + 4)));
        Summary a = prediction.parameters().get("a");
        assertThat(new double[] {a.mean(), a.sd(), a.p05(), a.p50(), a.p95()})
                .containsExactly(
                        new double[] {
                            exact.getMean(),
                            exact.getStandardDeviation(),
                            exact.inverseCumulativeProbability(0.05),
                            exact.getMean(),
                            exact.inverseCumulativeProbability(0.95)
                        },
                        within(0.003));
        assertThat(prediction.logEvidence())
                .isCloseTo(
                        new NormalDistribution(10, Math.sqrt(4 + variance / temperature)).logDensity(12)
                                - (log ? 12 : 0),
                        within(1e-4));
        assertThat(prediction.treatments().get("high").successRate())
                .isCloseTo(1 - exact.cumulativeProbability(12), within(3e-4));
        assertThat(prediction.treatments().get("high").priorRate())
                .isCloseTo(STANDARD.cumulativeProbability(-1), within(1e-4));
        double top = exact.getMean() + 1.6448536 * Math.hypot(exact.getStandardDeviation(), errorScale);
        assertThat(prediction.trajectories().get("y").measuredP95().get(0)).isCloseTo(top, within(0.002));
        assertThat(Math.log(
                        prediction.trajectories().get("growth").measuredP95().get(0)))
                .isCloseTo(top, within(0.002));
        assertThat(prediction.trajectories().get("bare").p95()).containsExactly(2 * a.p95());
        assertThat(prediction.trajectories().get("bare").measuredP95()).isNull();
        assertThat(prediction.warnings()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aCensoredValueCountsAsItsTail(Censoring side) {
        Prediction prediction = predict(prior(1, 1), new Measurement(0, "y", 9, null, side));

        double sign = side == Censoring.BELOW ? 1 : -1;
        double z = sign * (9 - 10) / Math.sqrt(5);
        assertThat(prediction.logEvidence()).isCloseTo(Math.log(STANDARD.cumulativeProbability(z)), within(1e-6));
        assertThat(prediction.parameters().get("a").mean())
                .isCloseTo(
                        10 - sign * 4 / Math.sqrt(5) * STANDARD.density(z) / STANDARD.cumulativeProbability(z),
                        within(1e-3));
    }

    @Test
    void anErrorMayDependOnThePredictionAParameterAndAState() {
        Model model = Models.of("""
                parameters: {a: {prior: {distribution: uniform, min: 1, max: 9}}, s: {prior: {distribution: uniform, min: 0, max: 1}}}
                states: {x: {initial: 0, rate: a}}
                observables: {y: {value: 2 * x, error: {sd: s * predicted + x / 10}}}
                """);
        DiscretePrior prior = DiscretePrior.imported(
                model, List.of("s", "a"), new double[][] {{0.1, 2}, {0.5, 3}}, new double[] {3, 1});

        Prediction prediction = new Predictor(model, prior)
                .predict(
                        new Subject("p", null, Course.NONE, List.of(Measurement.of(2, "y", 9))),
                        Map.of(),
                        List.of(),
                        Workers.of(1));

        assertThat(prediction.logEvidence())
                .isCloseTo(
                        Math.log(0.75 * new NormalDistribution(8, 1.2).density(9)
                                + 0.25 * new NormalDistribution(12, 6.6).density(9)),
                        within(1e-12));
    }

    @Test
    void withoutMeasurementsThePosteriorIsThePrior() {
        Prediction prediction = predict(prior(4, 1));

        assertThat(prediction.effectiveSampleSize()).isCloseTo(20_000, within(1e-6));
        assertThat(prediction.logEvidence()).isZero();
        assertThat(prediction.treatments().get("high").successRate())
                .isCloseTo(prediction.treatments().get("high").priorRate(), within(1e-12));
        assertThat(prediction.warnings()).extracting(Warning::code).containsExactly("NO_MEASUREMENTS");
    }

    @Test
    void aPatientUnlikeAnyoneIsWarnedOf() {
        assertThat(predict(prior(1, 1), Measurement.of(0, "y", 100)).warnings())
                .extracting(Warning::code)
                .containsExactly("NO_NODE_FITS", "FEW_EFFECTIVE_NODES");
        assertThat(predict(prior(1, 1), Measurement.of(0, "y", 5), Measurement.of(1, "y", 15))
                        .warnings())
                .extracting(Warning::code)
                .containsExactly("NO_NODE_FITS");
    }

    @Test
    void aDefaultThatStandsInForACovariateIsNamed() {
        Model model = Models.bundled("one-compartment-iv");
        var predictor = new Predictor(
                model, DiscretePrior.imported(model, List.of("cl", "v"), new double[][] {{1, 10}}, new double[] {1}));
        Function<Course, List<Warning>> warnings = course -> predictor
                .predict(new Subject("p", null, course, List.of()), Map.of(), List.of(), Workers.of(1))
                .warnings();

        assertThat(warnings.apply(Course.NONE))
                .anyMatch(w ->
                        w.code().equals("COVARIATE_DEFAULTED") && w.message().contains("wt = 70"));
        assertThat(warnings.apply(new Course(Map.of("wt", 50.0), List.of(), List.of())))
                .noneMatch(w -> w.code().equals("COVARIATE_DEFAULTED"));
    }

    @Test
    void aPosteriorOnABoundIsWarnedOf() {
        DiscretePrior grid = (DiscretePrior) Requests.run(
                        Boluses.MODEL,
                        Boluses.cohort(1, 1),
                        Requests.settings(NodeStrategy.GRID, 2_500, Method.NON_INFORMATIVE))
                .recommended()
                .prior();
        var slow = new Subject(
                "p",
                null,
                Course.of(List.of(Dose.bolus(0, "iv", 500))),
                List.of(Measurement.of(1, "level", 10), Measurement.of(100, "level", 5)));

        assertThat(new Predictor(Boluses.MODEL, grid)
                        .predict(slow, Map.of(), List.of(), Workers.of(1))
                        .warnings())
                .anyMatch(w -> w.code().equals("MASS_ON_BOUND") && w.message().contains("ke at its lower bound"));
    }

    /** Fifty nodes are fifty draws, unless they stand for more patients than that. */
    @ParameterizedTest
    @CsvSource({"20, 50", "1000, 1000"})
    void anOutcomeThatNoNodeShowsIsNotRuledOut(int patients, int draws) {
        double[][] nodes =
                IntStream.range(0, 50).mapToObj(k -> new double[] {k / 5.0}).toArray(double[][]::new);
        float[] refit = new float[nodes.length];
        Arrays.fill(refit, 0.02f);
        var learned = new DiscretePrior(
                nodes,
                Vectors.filled(50, 0.02),
                patients,
                1,
                ErrorLaw.STATED,
                new Refits(new float[][] {refit, refit}),
                List.of());

        Map<String, Prediction.SuccessRate> rates = new Predictor(MODEL, learned)
                .predict(
                        new Subject("p", null, Course.NONE, List.of()),
                        Map.of(
                                "never",
                                MODEL.treatments().get("high"),
                                "always",
                                Models.treatment(MODEL, "success: a < 12")),
                        List.of(),
                        Workers.of(1))
                .treatments();

        double bound = new BetaDistribution(1, draws).inverseCumulativeProbability(0.95);
        assertThat(rates.get("never").successRate()).isZero();
        assertThat(rates.get("never").low()).isZero();
        assertThat(rates.get("never").high()).isCloseTo(bound, within(1e-6));
        assertThat(rates.get("always").low()).isCloseTo(1 - bound, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"23.9, 24, true", "24, 24, false", "2, 24, false", "23.9, 12, false"})
    void aTroughBeforeItsSteadyStateDoseIsPointedOut(double measured, double firstDose, boolean warned) {
        var doses = List.of(new Dose(24, "iv", 500, 0, 1, 12, true), Dose.bolus(firstDose, "iv", 1));
        Model model = Models.of(Boluses.YAML.replace("{sd: 0.15, scale: log}", "{sd: 2}"));
        var subject = new Subject("p", null, Course.of(doses), List.of(Measurement.of(measured, "level", 3)));

        EstimationResult result =
                Requests.run(model, List.of(subject), Requests.settings(NodeStrategy.SOBOL, 16, Method.NPMLE));
        Prediction prediction =
                new Predictor(model, result.recommended().prior()).predict(subject, Map.of(), List.of(), Workers.of(1));

        assertThat(List.of(result.warnings(), prediction.warnings()))
                .allSatisfy(warnings -> assertThat(warnings)
                        .filteredOn(warning -> warning.code().equals("MEASURED_BEFORE_STEADY_STATE"))
                        .hasSize(warned ? 1 : 0));
    }

    @Test
    void aTreatmentThatCannotBeJudgedWidensTheIntervalOrGivesNoRate() {
        Map<String, Treatment> treatments = Map.of(
                "some",
                Models.treatment(MODEL, "success: sqrt(a - 8) > 2"),
                "most",
                Models.treatment(MODEL, "success: sqrt(a - 11) > 1"));

        float[] refit = new float[NODES.length];
        Arrays.fill(refit, 1f / NODES.length);
        var learned = new DiscretePrior(
                NODES,
                prior(1, 1).weights(),
                100,
                1,
                ErrorLaw.STATED,
                new Refits(new float[][] {refit, refit}),
                List.of());
        var subject = new Subject("p", null, Course.NONE, List.of());

        Prediction prediction = new Predictor(MODEL, learned).predict(subject, treatments, List.of(), Workers.of(1));
        Prediction.SuccessRate withoutRefits = new Predictor(MODEL, prior(1, 1))
                .predict(subject, treatments, List.of(), Workers.of(1))
                .treatments()
                .get("some");

        assertThat(withoutRefits.low()).isEqualTo(withoutRefits.high()).isEqualTo(withoutRefits.successRate());
        double tail = STANDARD.cumulativeProbability(-1);
        Prediction.SuccessRate rate = prediction.treatments().get("some");
        assertThat(new double[] {rate.low(), rate.successRate(), rate.high()})
                .containsExactly(new double[] {tail, tail, 2 * tail}, within(1e-4));
        assertThat(prediction.treatments()).containsOnlyKeys("some");
        assertThat(prediction.warnings()).extracting(Warning::code).contains("FAILED_SIMULATIONS", "NO_SUCCESS_RATE");
    }

    @Test
    void nodeOutputsThatDoNotDependOnThePatientAreComputedOnce() {
        var outputs = new ForecastCache(Springs.MODEL, new double[][] {{15}, {30}}, ErrorLaw.STATED);
        Treatment pulses = Springs.MODEL.treatments().get("pulses");
        Workers stopped = new Workers(1, () -> true);
        outputs.at(Course.NONE, List.of(new Site("position", 1)), Workers.of(1));
        assertThat(outputs.trials(Course.NONE, Workers.of(1)).apply(pulses).verdicts())
                .containsExactly(0, 1);

        // Stopped workers refuse to simulate anything.
        assertThat(outputs.trials(Course.NONE, stopped).apply(pulses).verdicts())
                .containsExactly(0, 1);
        assertThat(outputs.at(Course.NONE, List.of(new Site("position", 3), new Site("position", 1)), stopped)
                        .get(1)
                        .forecast
                        .values()[0])
                .isCloseTo(Springs.position(15), within(1e-10));
    }

    @Test
    void aPriorFromElsewhereIsChecked() {
        Model model = Models.of(Models.ORAL);
        List<String> names = List.of("ka", "ke", "v", "tlag");

        assertThatThrownBy(() -> DiscretePrior.imported(
                        model, List.of("ka", "ke", "v", "tlag1"), new double[1][4], new double[] {1}))
                .hasMessageContaining("did you mean 'tlag'");
        assertThatThrownBy(() ->
                        DiscretePrior.imported(model, names, new double[][] {{0.05, 0.5, 50, 1}}, new double[] {1}))
                .hasMessageContaining("order of the columns");
        assertThatThrownBy(() ->
                        DiscretePrior.imported(model, names, new double[][] {{0.5, 0.05, 50, 1}}, new double[] {0}))
                .hasMessageContaining("sum above 0");
    }
}
