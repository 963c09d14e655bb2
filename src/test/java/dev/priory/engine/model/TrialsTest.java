package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TrialsTest {
    /** The first treatment begins at 10. Nothing reads {@code spent}, and {@code gut} is idle without an oral dose. */
    private static final Model MODEL = Models.of("""
            tolerance: 1e-8
            parameters:
              k: {prior: {distribution: uniform, min: -1, max: 1}}
              lag: {prior: {distribution: uniform, min: 0, max: 3}}
            constants: {factor: 1}
            covariates:
              wt: {default: 1}
            states:
              gut: {initial: 0, rate: -gut}
              spent: {initial: 0, rate: body}
              body: {initial: 0, rate: gut - factor * k / wt * body^2}
            inputs:
              oral: {state: gut, lag: lag}
              iv: {state: body}
            observables:
              level: {value: body, error: {sd: 1}}
            treatments:
              injection:
                doses: [{time: 10, input: iv, amount: 2}]
                success: at(level, 14) + auc(level, 10, 14) > 1
              tablet:
                doses: [{time: 12, input: oral, amount: 2}]
                success: at(level, 18) + auc(level, 11, 18) > 1
            """);

    private static final double[][] NODES = {{0.3, 0}, {0.1, 1}, {0.9, 2.5}};
    private static final Course DOSED = Course.of(List.of(Dose.bolus(0, "iv", 5)));

    private static double[][] measures(Trials trials, Treatment treatment) {
        double[][] measures = new double[NODES.length][];
        trials.run(treatment, (runner, k) -> measures[k] = runner.measures.clone());
        return measures;
    }

    private static boolean skipsTheLeadIn(Course course, Treatment treatment) {
        var timeline = new Timeline(treatment.trial.model, treatment.appliedTo(course));
        return MODEL.trials(course, NODES, Workers.of(1))
                        .starts(treatment, timeline)
                        .apply(0)
                != null;
    }

    @Test
    void aTrialAfterTheLeadInFollowsTheClosedForm() {
        double[][] measures = measures(
                MODEL.trials(DOSED, NODES, Workers.of(1)), MODEL.treatments().get("injection"));

        for (int node = 0; node < NODES.length; node++) {
            double k = NODES[node][0];
            double dosed = 5 / (1 + 5 * k * 10) + 2;
            assertThat(measures[node][0]).isCloseTo(dosed / (1 + dosed * k * 4), withinPercentage(1e-4));
            assertThat(measures[node][1]).isCloseTo(Math.log1p(dosed * k * 4) / k, withinPercentage(1e-4));
        }
    }

    static Stream<Course> courses() {
        List<Dose> daily = List.of(new Dose(-2, "oral", 3, 0, 15, 1));
        return Stream.of(
                Course.NONE,
                Course.of(daily),
                Course.of(List.of(new Dose(9, "iv", 6, 3, 1, 0), new Dose(8, "oral", 4, 2, 1, 0))),
                Course.of(List.of(new Dose(0, "iv", 0.1, 0, 120, 0.1))),
                Course.of(List.of(Dose.bolus(Math.nextDown(10.0), "iv", 1), Dose.bolus(Math.nextUp(10.0), "iv", 1))),
                Course.of(List.of(new Dose(4, "oral", 3, 0, 5, 2, true))),
                Course.of(List.of(new Dose(10, "oral", 3, 0, 1, 2, true))),
                new Course(Map.of(), List.of(), daily, List.of(10.0)),
                new Course(Map.of(), List.of(), List.of(new Dose(1, "iv", 20, 12, 1, 0)), List.of(13.0)),
                new Course(
                        Map.of("wt", 2.0),
                        List.of(new CovariateChange(5, "wt", 0.5), new CovariateChange(13, "wt", 4)),
                        daily,
                        List.of(3.0)));
    }

    @ParameterizedTest
    @MethodSource("courses")
    void whatIsUnderWayAtTheEndOfTheLeadInGoesOn(Course course) {
        Trials trials = MODEL.trials(course, NODES, Workers.of(1));
        for (Treatment treatment : MODEL.treatments().values()) {
            var whole = new Runner(
                    treatment.trial, new Timeline(treatment.trial.model, treatment.appliedTo(course)), new double[0]);

            double[][] measures = measures(trials, treatment);

            assertThat(skipsTheLeadIn(course, treatment))
                    .isEqualTo(!course.doses().isEmpty());
            assertThat(measures).isDeepEqualTo(measures(MODEL.trials(course, NODES, Workers.of(2)), treatment));
            for (int k = 0; k < NODES.length; k++) {
                assertThat(whole.run(NODES[k])).isTrue();
                assertThat(measures[k][0]).isCloseTo(whole.measures[0], withinPercentage(1e-4));
                assertThat(measures[k][1]).isCloseTo(whole.measures[1], withinPercentage(1e-4));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | {success: 'at(level, 10) > 1'}
            false | {success: 'peak(level, 9, 14) > 1'}
            false | {success: 'at(level, 9 + lag) > 1'}
            false | {success: 'at(spent, 14) > 1'}
            false | {success: 'k > 0'}
            false | {success: 'at(level, 14) > 1', set: {factor: '2'}}
            false | {success: 'at(level, 14) > 1', doses: [{time: 9, input: iv, amount: 1}]}
            """)
    void aTrialThatDiffersOrReadsEarlierRunsWhole(boolean skips, String treatment) {
        assertThat(skipsTheLeadIn(DOSED, Models.treatment(MODEL, treatment))).isEqualTo(skips);
    }

    @Test
    void aNodeThatFailsInTheLeadInHasNoVerdict() {
        double[][] nodes = {{-0.5, 0}, {0.1, 0}};

        assertThat(MODEL.judge(DOSED, MODEL.treatments().get("injection"), nodes, Workers.of(1)))
                .containsExactly(Double.NaN, 1);
    }
}
