package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What came before a steady-state dose. */
class EndlessPastTest {
    private static final Model SATURABLE = Models.of("""
            parameters: {vmax: {prior: {distribution: uniform, min: 5, max: 40}, nominal: 20}}
            states:
              gut: {initial: 0, rate: -1.5 * gut}
              central: {initial: 0, rate: 1.5 * gut - vmax * central / (250 + central)}
            inputs: {oral: {state: gut}}
            observables: {level: {value: central / 50}}
            """);

    private static Model model(String rate, String moreStates, String more) {
        return Models.of("""
                states: {body: {initial: 0, rate: '%s'}, %s}
                inputs: {iv: {state: body}, other: {state: body}}
                observables: {body: {value: body}, second: {value: second}}
                %s
                """.formatted(rate, moreStates, more));
    }

    private static Model model(String rate) {
        return model(rate, "second: {initial: 0, rate: body}", "");
    }

    private static Dose series(double time, double amount, int count, double interval, Dose.Past past) {
        return new Dose(time, "iv", amount, 0, count, interval, past, 0);
    }

    private static Course steady(double time, double interval) {
        return Course.of(List.of(series(time, 100, 1, interval, Dose.Past.STEADY)));
    }

    /** What endless boluses have left, {@code since} the last, at the decay 0.1. */
    private static double left(double amount, double interval, double since) {
        return amount * Math.exp(-0.1 * since) / -Math.expm1(-0.1 * interval);
    }

    private static void assertBody(Model model, Course course, double time, double expected) {
        assertThat(Models.values(model, "body", course, time).get(0)).isCloseTo(expected, withinPercentage(1e-4));
    }

    private static List<String> warnings(Course course) {
        return model("-0.1 * body").doseWarnings(course).stream()
                .map(Warning::code)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.2, 0.4})
    void aLaterValueOfAnInterpolatedCovariateLeavesThePastAlone(double later) {
        Model model = model("-k * body", "second: {initial: 0, rate: 0}", "covariates: {k: {interpolate: true}}");
        var changes = List.of(new CovariateChange(24, "k", 0.1), new CovariateChange(48, "k", later));

        assertBody(model, new Course(Map.of(), changes, steady(24, 12).doses()), 24, left(100, 12, 12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1 * t / 50", "if(t < 20, 5, if(t < 50, 0.1, 9))", "0.1 * exp(50 - t)", "second / 500"})
    void whatChangesWithTimeStandsStill(String decay) {
        Model model = model("-(" + decay + ") * body", "second: {initial: 0, rate: 1}", "");

        assertBody(model, steady(50, 12), 50, left(100, 12, 12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1 + 0.08 * sin(2 * pi * t / 24)", "if(mod(t, 24) < 7, 0.02, 0.15)"})
    void aRhythmGoesOn(String decay) {
        Model model = model("-(" + decay + ") * body");
        var listed = Course.of(List.of(series(3, 100, 49, 10, Dose.Past.NONE)));

        assertBody(
                model,
                steady(3, 10),
                9,
                Models.values(model, "body", listed, 489.0).get(0));
    }

    /** Slow turnover, a receptor whose total is conserved, and a feedback loop that swings. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "second: {initial: 100, rate: 0.4 / (2 + body) - 0.01 * second}",
                "second: {initial: 2, rate: 0.01 * bound - 0.001 * body * second}, bound: {initial: 0, rate: 0.001 * body * second - 0.01 * bound}",
                "young: {initial: 5, rate: 0.03 * young * ((1 - 0.002 * body) * (5 / second)^0.17 - 1)}, second: {initial: 5, rate: 0.03 * (young - second)}"
            })
    void anEffectSettlesWhereManyListedDosesTakeIt(String states) {
        Model model = Models.of("{states: {body: {initial: 0, rate: -0.1 * body}, " + states
                + "}, inputs: {iv: {state: body}}, observables: {second: {value: second}}}");
        var listed = Course.of(List.of(series(0, 100, 301, 12, Dose.Past.NONE)));

        assertThat(Models.values(model, "second", steady(0, 12), 3.0).get(0))
                .isCloseTo(Models.values(model, "second", listed, 3603.0).get(0), withinPercentage(1e-4));
    }

    @Test
    void aStateThatOnlyAccumulatesKeepsItsValue() {
        Model model = model("-0.1 * body");

        assertBody(model, steady(0, 12), 11, left(100, 12, 11));
        assertThat(Models.values(model, "second", steady(0, 12), 12.0).get(0)).isCloseTo(1000, withinPercentage(1e-4));
    }

    @Test
    void aConstantInfusionHasRunForEverAndStops() {
        var course = Course.of(List.of(Dose.of(5, "iv", 0, null, 3.0, null, null, Dose.Past.STEADY)));

        assertBody(model("-0.1 * body"), course, 7, 30 * Math.exp(-0.2));
    }

    @ParameterizedTest
    @CsvSource({"ADDED, ''", "STEADY, STEADY_STATES_ADDED"})
    void aMorningAndAnEveningSeriesAdd(Dose.Past evening, String warning) {
        var course = Course.of(List.of(series(0, 100, 3, 24, Dose.Past.STEADY), series(12, 200, 3, 24, evening)));

        assertBody(model("-0.1 * body"), course, 12, left(100, 24, 12) + left(200, 24, 24));
        assertBody(model("-0.1 * body"), course, 26, left(100, 24, 2) + left(200, 24, 14));
        assertThat(String.join("", warnings(course))).isEqualTo(warning);
    }

    @Test
    void aSeriesMayAddToListedDoses() {
        var course = Course.of(List.of(Dose.bolus(0, "iv", 50), series(30, 100, 1, 12, Dose.Past.ADDED)));

        assertBody(model("-0.1 * body"), course, 31, 50 * Math.exp(-3.1) + left(100, 12, 1));
    }

    @Test
    void noListedDoseIsDroppedInSilence() {
        Dose long10 = series(0, 100, 10, 12, Dose.Past.NONE);
        Dose steady = series(48, 100, 1, 12, Dose.Past.STEADY);

        assertThat(warnings(Course.of(List.of(long10, steady)))).containsExactly("DOSES_ENDED");
        assertThat(warnings(new Course(Map.of(), List.of(), List.of(long10), List.of(30.0))))
                .containsExactly("DOSES_ENDED");
        assertThat(warnings(Course.of(List.of(Dose.bolus(47, "iv", 5), steady))))
                .containsExactly("DOSES_REPLACED");
        assertThat(warnings(Course.of(List.of(Dose.bolus(1, "other", 5), steady))))
                .containsExactly("DOSES_REPLACED");
        assertThat(warnings(Course.of(List.of(series(0, 100, 4, 12, Dose.Past.NONE), steady))))
                .isEmpty();
        Course ended = Course.of(List.of(long10, steady));
        assertThat(DoseWarnings.counted(model("-0.1 * body"), Stream.of(ended, Course.NONE, ended)))
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .startsWith("In 2 of the patients, a reset");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0                             | ''                                              | steady state: 'body' only accumulates
            -0.1 * body * floor(t / 7)    | ''                                              | the model rounds t
            -0.1 * body * (2 + sin(t^2))  | ''                                              | without a fixed period
            -0.1 * body                   | 'events: {e: {when: t > 3, set: {body: 0}}}'    | an event sets 'body'
            """)
    void aPastWithoutOneMeaningIsRefusedByName(String rate, String more, String cause) {
        Model model = model(rate, "second: {initial: 0, rate: body}", more);

        assertThatThrownBy(() -> Models.values(model, "body", steady(50, 12), 51.0))
                .hasMessageContaining(cause)
                .hasMessageContaining("list the earlier doses");
    }

    /** The troughs are from a root search on one cycle with SciPy, at a relative tolerance of 1e-12. */
    @ParameterizedTest
    @CsvSource({"300, 5.80516", "470, 230.588", "476, 590.515"})
    void saturableEliminationSettlesUpToItsCapacity(double amount, double trough) {
        var course = Course.of(List.of(new Dose(0, "oral", amount, 0, 1, 24, true)));

        assertThat(Models.values(SATURABLE, "level", course, 0.0).get(0)).isCloseTo(trough, withinPercentage(1e-3));
    }

    @Test
    void aLevelThatGrowsWithoutBoundIsJudgedAndNotShown() {
        var course = Course.of(List.of(new Dose(0, "oral", 300, 0, 1, 24, true)));
        Treatment safe = Models.treatment(SATURABLE, "success: 'peak(level, 0, 24) <= 20'");
        double[][] nodes = {{5}, {11}, {12.4}, {12.5}, {20}};

        assertThat(SATURABLE.judge(course, safe, nodes, Workers.of(1))).containsExactly(0, 0, 0, 0, 1);
        assertThatThrownBy(() -> SATURABLE.simulate(Map.of("vmax", 11.0), course, List.of(1.0), null))
                .hasMessageContaining("'central' grows without bound");
    }
}
