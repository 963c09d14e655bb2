package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case runs on the exact linear flow and, with a term that hides the linearity, on the stepper. */
class DosingTest {
    private static final double KA = 0.7;
    private static final double KE = 0.05;

    private static Model model(boolean linear, String lag) {
        return Models.of("""
                covariates: {ke: {default: 0.05}, f: {default: 0.8}}
                states:
                  gut: {initial: 0, rate: -0.7 * gut}
                  body: {initial: 0, rate: '0.7 * gut - ke * BODY'}
                inputs:
                  oral: {state: gut, lag: LAG, fraction: f}
                  iv: {state: body}
                observables: {amount: {value: body}}
                """.replace("BODY", linear ? "body" : "max(body, -1)").replace("LAG", lag));
    }

    private static double oral(double amount, double since) {
        return since <= 0 ? 0 : amount * KA / (KA - KE) * (Math.exp(-KE * since) - Math.exp(-KA * since));
    }

    private static double infused(double amount, double duration, double since) {
        double running = Math.max(0, Math.min(since, duration));
        return amount / duration / KE * -Math.expm1(-KE * running) * Math.exp(-KE * Math.max(0, since - duration));
    }

    private static void assertFollows(
            boolean linear, String lag, Course course, DoubleUnaryOperator exact, Double... times) {
        List<Double> values = Models.values(model(linear, lag), "amount", course, times);
        for (int i = 0; i < times.length; i++) {
            double expected = exact.applyAsDouble(times[i]);
            assertThat(values.get(i))
                    .as("t = " + times[i])
                    .isCloseTo(expected, within((linear ? 1e-12 : 3e-7) * expected));
        }
    }

    @Test
    void aFractionShortensAnInfusionThatKeepsItsRate() {
        Model model = Models.of("""
                states: {body: {initial: 0, rate: -0.05 * body}}
                inputs: {iv: {state: body, fraction: 0.5}}
                observables: {amount: {value: body}}
                """);
        for (boolean steady : List.of(false, true)) {
            var course = Course.of(List.of(Dose.of(0, "iv", 100, null, 10.0, 1, 24.0, Dose.Past.of(steady, false))));
            for (double time : List.of(2.0, 5.0, 10.0)) {
                double exact = IntStream.range(0, steady ? 100 : 1)
                        .mapToDouble(i -> infused(50, 5, time + 24 * i))
                        .sum();
                assertThat(Models.values(model, "amount", course, time).get(0))
                        .isCloseTo(exact, withinPercentage(1e-4));
            }
        }
    }

    @Test
    void theTextThatFindsStoredChainsTellsDosesApartAndStaysAsItWas() {
        assertThat(new Dose(1, "iv", 100, 2, 3, 12))
                .hasToString(
                        "Dose[time=1.0, input=iv, amount=100.0, duration=2.0, count=3, interval=12.0, steadyState=false]");
        assertThat(Dose.of(1, "iv", 100, null, 50.0, 3, 12.0, Dose.Past.ADDED).toString())
                .endsWith("steadyState=true, adds=true, rate=50.0]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void repeatedDosesAddUpEvenWithALagBeyondTheInterval(boolean linear) {
        var course = Course.of(List.of(new Dose(1, "oral", 100, 0, 6, 12)));

        assertFollows(
                linear,
                "15.5",
                course,
                t -> IntStream.range(0, 6)
                        .mapToDouble(i -> oral(80, t - 16.5 - 12 * i))
                        .sum(),
                200.0,
                10.0,
                16.5,
                16.501,
                30.0,
                64.5,
                30.0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void overlappingInfusionsReachTheSecondInput(boolean linear) {
        var course = Course.of(List.of(new Dose(2, "iv", 90, 3, 2, 1), Dose.bolus(3, "oral", 10)));

        assertFollows(
                linear,
                "0",
                course,
                t -> infused(90, 3, t - 2) + infused(90, 3, t - 3) + oral(8, t - 3),
                2.0,
                2.5,
                3.0,
                5.0,
                6.0,
                300.0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMeasurementAtTheTimeOfABolusComesFirstDespiteRounding(boolean linear) {
        var course = Course.of(List.of(new Dose(0, "iv", 10, 0, 4, 0.7)));

        assertFollows(
                linear,
                "0",
                course,
                t -> IntStream.range(0, (int) Math.round(t / 0.7))
                        .mapToDouble(i -> 10 * Math.exp(-KE * (t - 0.7 * i)))
                        .sum(),
                0.0,
                0.7,
                2.1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void dosesMayComeBeforeTimeZeroWhereTheModelIsAtRest(boolean linear) {
        assertFollows(linear, "0", Course.of(List.of(Dose.bolus(-24, "oral", 100))), t -> oral(80, t + 24), -20.0, 5.0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCovariateIsCarriedForwardFromEachChange(boolean linear) {
        var course = new Course(
                Map.of("ke", 0.1), List.of(new CovariateChange(10, "ke", 0.3)), List.of(Dose.bolus(0, "iv", 1)));

        assertFollows(
                linear,
                "0",
                course,
                t -> Math.exp(-0.1 * Math.min(t, 10) - 0.3 * Math.max(0, t - 10)),
                5.0,
                10.0,
                20.0);
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "true, 12", "true, 15.5", "false, 15.5"})
    void steadyStateIsTheLimitOfEndlessDosesAndReplacesThePast(boolean linear, double lag) {
        var course = Course.of(List.of(Dose.bolus(0, "iv", 999), new Dose(50, "oral", 100, 0, 2, 12, true)));

        List<Double> values = Models.values(model(linear, "" + lag), "amount", course, 50.0, 55.0, 90.0);

        for (int i = 0; i < 3; i++) {
            double t = List.of(50.0, 55.0, 90.0).get(i);
            assertThat(values.get(i))
                    .isCloseTo(
                            IntStream.range(-200, 2)
                                    .mapToDouble(j -> oral(80, t - 50 - lag - 12 * j))
                                    .sum(),
                            withinPercentage(5e-5));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 8, 11})
    void infusionsReachTheirSteadyStateEvenWhenTheyOverlap(double duration) {
        var course = Course.of(List.of(new Dose(0, "iv", 100, duration, 1, 8, true)));

        assertThat(Models.values(model(true, "0"), "amount", course, 5.0).get(0))
                .isCloseTo(
                        IntStream.range(0, 300)
                                .mapToDouble(j -> infused(100, duration, 5 + 8 * j))
                                .sum(),
                        withinPercentage(2e-5));
    }

    @Test
    void aDrugThatPilesUpHasNoSteadyState() {
        var course = new Course(Map.of("ke", 0.0), List.of(), List.of(new Dose(0, "iv", 100, 0, 1, 8, true)));

        assertThatThrownBy(() -> Models.values(model(true, "0"), "amount", course, 5.0))
                .hasMessageContaining("no steady state");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aResetEndsAllThatCameBefore(boolean linear) {
        var course = new Course(
                Map.of(),
                List.of(),
                List.of(new Dose(0, "iv", 90, 30, 2, 40), Dose.bolus(9, "oral", 50), Dose.bolus(10, "oral", 10)),
                List.of(10.0));

        assertFollows(linear, "2", course, t -> t <= 10 ? infused(90, 30, t) : oral(8, t - 12), 10.0, 11.5, 15.0, 60.0);
    }

    @Test
    void theDefaultHoldsUntilACovariatesFirstChange() {
        var course = new Course(Map.of(), List.of(new CovariateChange(10, "ke", 0.3)), List.of(Dose.bolus(0, "iv", 1)));

        assertFollows(true, "0", course, t -> Math.exp(-KE * Math.min(t, 10) - 0.3 * Math.max(0, t - 10)), 5.0, 20.0);
    }

    @Test
    void aFractionTakesTheCovariateAtTheTimeOfItsDose() {
        var course = new Course(
                Map.of("f", 1.0),
                List.of(new CovariateChange(12, "f", 0.5)),
                List.of(new Dose(0, "oral", 100, 0, 2, 12)));

        assertFollows(true, "13", course, t -> oral(100, t - 13) + oral(50, t - 25), 20.0, 30.0);
    }

    @Test
    void aCovariateIsInterpolatedWhereTheModelAsks() {
        Model model = Models.of("""
                covariates: {wt: {interpolate: true}}
                states: {area: {initial: wt, rate: wt}}
                observables: {area: {value: area}, wt: {value: wt}}
                """);
        var course = new Course(Map.of("wt", 60.0), List.of(new CovariateChange(10, "wt", 80)), List.of());

        assertThat(Models.values(model, "wt", course, 0.0, 5.0, 10.0, 15.0)).containsExactly(60.0, 70.0, 80.0, 80.0);
        assertThat(Models.values(model, "area", course, 15.0).get(0)).isCloseTo(60 + 700 + 400, within(1e-6));
    }

    @Test
    void theFarEndOfAChainKeepsItsRelativeAccuracy() {
        String chain = IntStream.rangeClosed(1, 9)
                .mapToObj(i -> "c" + i + ": {initial: 0, rate: c" + (i - 1) + " - c" + i + "}")
                .collect(Collectors.joining(", "));
        Model model =
                Models.of("{states: {c0: {initial: 1, rate: -c0}, " + chain + "}, observables: {last: {value: c9}}}");

        for (double t : new double[] {0.01, 9, 200}) {
            assertThat(Models.values(model, "last", Course.NONE, t).get(0))
                    .isCloseTo(Math.pow(t, 9) * Math.exp(-t) / 362_880, withinPercentage(1e-9));
        }
    }

    @Test
    void theBundledTwoCompartmentModelIsBiexponential() {
        Simulation simulation = Models.bundled("two-compartment-iv")
                .simulate(
                        Map.of("cl", 5.0, "v", 10.0, "q", 3.0, "vp", 30.0),
                        Course.of(List.of(Dose.bolus(0, "iv", 100))),
                        List.of(4.0),
                        null);

        double root = Math.sqrt(0.9 * 0.9 - 4 * 0.5 * 0.1);
        double alpha = (0.9 + root) / 2;
        double beta = (0.9 - root) / 2;
        double expected = 10 * ((alpha - 0.1) * Math.exp(-4 * alpha) + (0.1 - beta) * Math.exp(-4 * beta)) / root;
        assertThat(simulation.observables().get("level").get(0)).isCloseTo(expected, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"one-compartment-iv", "one-compartment-oral", "two-compartment-iv", "two-compartment-oral"})
    void inEachBundledDrugModelTheAreaIsDoseOverClearance(String id) {
        var course = new Course(
                Map.of("wt", 35.0), List.of(), List.of(Dose.bolus(0, id.endsWith("iv") ? "iv" : "oral", 100)));

        assertThat(Models.measure(Models.bundled(id), Map.of("cl", 20.0), course, "auc(level, 0, 1000)"))
                .isCloseTo(100 / (20 * Math.pow(0.5, 0.75)), withinPercentage(1e-4));
    }

    @Test
    void aNodeGivesTheSameNumbersWhateverRanBeforeIt() {
        Model model = Models.of(Models.ORAL.replace("ke * central", "ke * central^1.1"));
        Simulator used =
                model.simulator(Course.of(List.of(Dose.bolus(0, "oral", 600))), List.of(new Site("level", 30)));
        used.run(new double[] {0.2, 0.01, 50, 1});
        double first = used.value(0);

        used.run(new double[] {0.9, 0.1, 100, 3});
        used.run(new double[] {0.2, 0.01, 50, 1});

        assertThat(used.value(0)).isEqualTo(first);
    }
}
