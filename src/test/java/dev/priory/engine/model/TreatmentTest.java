package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.testing.Models;
import dev.priory.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TreatmentTest {
    private static final Model SPRING = Models.bundled("spring");
    private static final Model ORAL = Models.of(Models.ORAL);
    private static final Model IV = Models.bundled("one-compartment-iv");

    private static Simulation pulses(double stiffness) {
        return SPRING.simulate(
                Map.of("K", stiffness),
                Course.NONE,
                List.of(),
                SPRING.treatments().get("pulses"));
    }

    @Test
    @Slow
    void theSpringTreatmentSwitchesAtThePublishedStiffnesses() {
        double[][] nodes = IntStream.range(0, 4901)
                .mapToObj(i -> new double[] {1 + 0.01 * i})
                .toArray(double[][]::new);

        double[] verdicts = SPRING.judge(Course.NONE, SPRING.treatments().get("pulses"), nodes, Workers.allCores());

        double[] switches = IntStream.range(1, nodes.length)
                .filter(i -> verdicts[i] != verdicts[i - 1])
                .mapToDouble(i -> nodes[i][0] - 0.005)
                .toArray();
        assertThat(verdicts[0]).isEqualTo(1);
        assertThat(switches)
                .containsExactly(
                        new double[] {1.55, 1.98, 3.05, 4.25, 10.60, 15.98, 16.48, 26.52, 33.85}, within(0.03));
        assertThat(pulses(15).measures().get("peak(position, 0, 10)")).isCloseTo(12.298, within(0.0005));
        assertThat(pulses(30).measures().get("peak(position, 0, 10)")).isCloseTo(20.167, within(0.0005));
    }

    @Test
    void thePeakAndAreaOfAnOralDoseMatchTheirClosedForms() {
        Map<String, Double> p = Map.of("ka", 0.7, "ke", 0.05, "v", 50.0, "tlag", 1.3);
        var course = Course.of(List.of(Dose.bolus(0, "oral", 600)));

        assertThat(Models.measure(ORAL, p, course, "peak(level, 0, 500)"))
                .isCloseTo(12 * Math.pow(0.05 / 0.7, 0.05 / 0.65), withinPercentage(2e-5));
        assertThat(Models.measure(ORAL, p, course, "auc(level, 0, tlag + 24)"))
                .isCloseTo(
                        12 * 0.7 / 0.65 * (-Math.expm1(-1.2) / 0.05 + Math.expm1(-16.8) / 0.7), withinPercentage(2e-5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            at(level, 10); 3.6787944117144233
            peak(level, 0, 10); 10
            trough(level, 0, 10); 3.6787944117144233
            peak(level, 0, 20); 13.678794411714423
            trough(level, 10, 20); 5.032147244080551
            peak(level, 10, 10); 3.6787944117144233
            auc(level, 5, 5); 0
            auc(level^2, 0, 10); 432.33235838169367
            timeAbove(level, 5, 0, 20); 16.931471805599454
            timeAbove(level, 50, 0, 20); 0
            """)
    void aWindowStartsAfterABolusAndEndsBeforeOne(String measure, double expected) {
        var course = Course.of(List.of(new Dose(0, "iv", 100, 0, 3, 10)));

        assertThat(Models.measure(IV, Map.of("cl", 1.0, "v", 10.0), course, measure))
                .isCloseTo(expected, within(3e-7 * expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            peak(wave, 0, 100); 1
            trough(wave * t, 0, 1); -0.9109267688
            auc(wave^2, 0, 2 * pi); 3.141592653589793
            timeAbove(wave, 0.999999, 0, 2 * pi); 0.0028284273604
            timeAbove(max(wave, 0), 0, 0, 2 * pi); 3.141592653589793
            peak(exp(-((t - 77.7) / 1e-4)^2), 0, 1000); 1
            """)
    void aClosedFormulaNeedsNoGridEither(String measure, double expected) {
        Model model = Models.of("observables: {wave: {value: sin(19 * t)}}");

        assertThat(Models.measure(model, Map.of(), Course.NONE, measure)).isCloseTo(expected, within(1e-6));
    }

    @Test
    void addsItsDosesToThePatientsOwnAndMayScaleADefinition() {
        Treatment treatment = Models.treatment(IV, """
                doses: [{time: 10, input: iv, amount: 100}]
                set: {elimination: 2 * elimination}
                success: at(level, 20) < 1.6 and cl < 2
                """);

        Simulation simulation = IV.simulate(
                Map.of("cl", 1.0, "v", 10.0), Course.of(List.of(Dose.bolus(0, "iv", 100))), List.of(20.0), treatment);

        assertThat(simulation.observables().get("level").get(0))
                .isCloseTo(10 * (Math.exp(-4) + Math.exp(-2)), within(1e-12));
        assertThat(simulation.success()).isTrue();
    }

    @Test
    void aNodeThatCannotBeJudgedIsNeitherASuccessNorAFailure() {
        Model model = Models.of("""
                parameters: {a: {prior: {distribution: uniform, min: -1, max: 9}}}
                observables: {root: {value: sqrt(a)}}
                treatments: {any: {success: not root > 2}}
                """);

        double[] verdicts =
                model.judge(Course.NONE, model.treatments().get("any"), new double[][] {{1}, {9}, {-1}}, Workers.of(1));

        assertThat(verdicts).startsWith(1, 0);
        assertThat(verdicts[2]).isNaN();
    }

    /** The level is 10 exp(-ke t), and 10 more at t = 10. A single simulation always runs to its end. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "peak(level, 0, 20) > 13",
                "peak(level, 0, 20) > 9 and peak(level, 0, 20) < 13",
                "trough(level, 0, 20) > 1 and trough(level, 0, 20) < 5",
                "timeAbove(level, 5, 0, 20) >= 100 * ke or trough(level, 12, 30) < 0.0001",
                "peak(level, 0, 20) > 3 * at(level, 5)",
                "peak(level, 0, 20) - 3 > 10 and peak(level, 0, 20) > 1"
            })
    void aRunThatEndsOnceItsVerdictIsCertainGivesThatOfAWholeRun(String condition) {
        Model model = Models.of("""
                parameters: {ke: {prior: {distribution: uniform, min: 0, max: 1}}}
                states: {body: {initial: 0, rate: -ke * body}}
                inputs: {iv: {state: body}}
                observables: {level: {value: body}}
                treatments:
                  early: {success: "%s"}
                """.formatted(condition));
        var course = Course.of(List.of(Dose.bolus(0, "iv", 10), Dose.bolus(10, "iv", 10)));
        double[][] nodes = IntStream.range(0, 100)
                .mapToObj(i -> new double[] {0.003 + 0.01 * i})
                .toArray(double[][]::new);

        assertThat(model.judge(course, model.treatments().get("early"), nodes, Workers.of(1)))
                .contains(0, 1)
                .containsExactly(Arrays.stream(nodes)
                        .mapToDouble(node -> model.simulate(
                                                Map.of("ke", node[0]),
                                                course,
                                                List.of(),
                                                model.treatments().get("early"))
                                        .success()
                                ? 1
                                : 0)
                        .toArray());
    }
}
