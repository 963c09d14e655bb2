package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How much of a dose an input lets in, and how fast. */
class InputsTest {
    private static Model model(String input) {
        return Models.of("""
                parameters: {p: {prior: {distribution: uniform, min: 1, max: 8}, nominal: 4}}
                states: {central: {initial: 0, rate: -0.1 * central}}
                inputs: {iv: {state: central, %s}}
                observables: {level: {value: central / 20}}
                """.formatted(input));
    }

    private static double level(Model model, Dose dose) {
        return Models.values(model, "level", Course.of(List.of(dose)), 2.0).get(0);
    }

    /** The transit value is SciPy's quadrature, and the others are closed forms. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            duration: p                                                | 100  | 2.265866
            rate: 100 / p                                              | 100  | 2.265866
            rate: 100 / p, fraction: 0.25                              | 100  | 1.076333
            fraction: 500 / (500 + amount)                             | 1500 | 15.35120
            transit: {compartments: p - 0.3, meanTime: (p + 0.7) / 3}  | 100  | 3.522550
            transit: {compartments: 0, meanTime: 1}                    | 100  | 3.796641
            """)
    void aDoseEntersAsItsInputSays(String input, double amount, double expected) {
        assertThat(level(model(input), Dose.bolus(0, "iv", amount))).isCloseTo(expected, withinPercentage(2e-4));
    }

    @Test
    void aDosesOwnDurationComesFirst() {
        Dose atOnce = Dose.of(0, "iv", 100, 0.0, null, null, null, Dose.Past.NONE);

        assertThat(level(model("duration: p"), atOnce)).isCloseTo(5 * Math.exp(-0.2), withinPercentage(1e-9));
    }

    @Test
    void aGammaDensityMayBeWrittenIntoARate() {
        Model model = Models.of("""
                parameters: {n: {prior: {distribution: uniform, min: 1, max: 10}, nominal: 3.7}}
                states: {c: {initial: 0, rate: '300 * exp(n * log(3 * t + 1e-300) - 3 * t - lgamma(n + 1)) - 0.1 * c'}}
                observables: {level: {value: c / 20}}
                """);

        assertThat(Models.values(model, "level", Course.NONE, 2.0).get(0)).isCloseTo(3.52255, withinPercentage(2e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            duration: 1, rate: 1                       | at most one of duration, rate and transit
            duration: central                          | depends on the states
            duration: 1 - p                            | the duration -3.0
            rate: p - 4                                | the rate 0.0
            transit: {compartments: 2}                 | meanTime
            transit: {compartments: 2, meanTime: 0}    | the time above 0
            """)
    void anInputThatCannotBeIsRefusedByName(String input, String cause) {
        assertThatThrownBy(() -> level(model(input), Dose.bolus(0, "iv", 1))).hasMessageContaining(cause);
    }

    /** The level falls again at high amounts with the first input, so no shortcut may take it to rise. */
    @ParameterizedTest
    @ValueSource(
            strings = {"fraction: exp(-amount / 300)", "rate: 20 * p", "duration: amount / 100", "lag: amount / 100"})
    void aSearchJudgesEachAmountAsAPredictionDoes(String input) {
        Model model = model(input);
        var trial = RegimenTrial.of(model, new RegimenTrial.Goal(Map.of(), "at(level, 6) >= 2.8", "at(level, 12) < 9"));
        double[] amounts = {20, 50, 100, 200, 300, 400, 700, 1000, 2000};
        double[][] nodes = {{1}, {4}, {8}};
        Dose regimen = Dose.bolus(0, "iv", 0);

        float[][] found =
                trial.judge(Course.NONE, regimen, amounts, nodes, Workers.of(1)).success();

        for (int a = 0; a < amounts.length; a++) {
            Treatment one = model.treatment("t", trial.treatment(RegimenTrial.withAmount(regimen, amounts[a])));
            double[] verdicts = model.judge(Course.NONE, one, nodes, Workers.of(1));
            assertThat(found[a]).containsExactly((float) verdicts[0], (float) verdicts[1], (float) verdicts[2]);
        }
        assertThat(List.of(found[0][1], found[3][1], found[8][1])).containsExactly(0f, 1f, 0f);
    }

    @Test
    void aModelAtEquilibriumHasABaselineBeforeTimeZero() {
        String turnover = """
                parameters: {base: {prior: {distribution: uniform, min: 50, max: 150}}, kout: {prior: {distribution: uniform, min: 0.1, max: 1}}}
                states:
                  drug: {initial: 0, rate: -0.1 * drug}
                  effect: {initial: START, rate: kout * base * (1 - drug / (2 + drug)) - kout * effect}
                inputs: {iv: {state: drug}}
                observables: {effect: {value: effect}}
                """;
        var course = Course.of(List.of(Dose.bolus(0, "iv", 100)));

        assertThat(Models.values(Models.of(turnover.replace("START", "base")), "effect", course, -0.25))
                .containsExactly(100.0);
        assertThatThrownBy(() -> Models.values(Models.of(turnover.replace("START", "100")), "effect", course, -0.25))
                .hasMessageContaining("lies before time 0");
    }
}
