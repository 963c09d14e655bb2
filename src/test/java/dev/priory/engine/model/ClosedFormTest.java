package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import dev.priory.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches of linear models, against formulas and against the integrator that single runs use. */
class ClosedFormTest {
    private static final Workers ONE = Workers.of(1);
    private static final String ORAL = """
            gut: {initial: 0, rate: -a * gut}
            body: {initial: 0, rate: a * gut - b * body}""";
    private static final String THREE_POOLS = """
            gut: {initial: 0, rate: -a * gut}
            body: {initial: 0, rate: a * gut - (b * w + c + e) * body + d * near + f * far}
            near: {initial: 0, rate: c * body - d * near}
            far: {initial: 0, rate: e * body - f * far}""";
    static final List<String> SYSTEMS = List.of(ORAL, THREE_POOLS, """
            gut: {initial: 0, rate: -a * gut}
            blood: {initial: 0, rate: a * gut - (b * w + c) * blood + d * deep}
            deep: {initial: 0, rate: c * blood - d * deep}
            body: {initial: 0, rate: e * (blood - body)}""", """
            gut: {initial: 3 * w, rate: 2 - a * gut + c * body}
            body: {initial: 7, rate: a * gut - (b + c) * body + f}""");

    private static final Course COURSE = new Course(
            Map.of(),
            List.of(new CovariateChange(17, "w", 0.5), new CovariateChange(30, "w", 2)),
            List.of(new Dose(0, "oral", 100, 0, 3, 12, true), new Dose(5, "iv", 80, 2.5, 4, 8)));

    private static Model model(String states) {
        String parameters = Stream.of("a", "b", "c", "d", "e", "f")
                .map(name -> name + ": {prior: {distribution: log-uniform, min: 0.01, max: 10}}")
                .collect(Collectors.joining(", "));
        return Models.of("tolerance: 1e-11\nparameters: {" + parameters + "}\nstates:\n" + states.indent(2) + """
                covariates: {w: {default: 1}}
                inputs: {oral: {state: gut, lag: f / 2}, iv: {state: body}}
                observables: {level: {value: body / 4, error: {sd: a + 0.1 * predicted}}}
                """);
    }

    private static double[][] nodes(int count) {
        var random = new SplittableRandom(7);
        return Stream.generate(() -> random.doubles(6, -2, 1)
                        .map(power -> Math.pow(10, power))
                        .toArray())
                .limit(count)
                .toArray(double[][]::new);
    }

    private static List<Site> sites(double... times) {
        return Arrays.stream(times).mapToObj(time -> new Site("level", time)).toList();
    }

    private static void assertMostlyInClosedForm(Scenario scenario, double[] times, double[][] nodes) {
        assertThat(ClosedFormRuns.of(scenario, new Timeline(scenario.model, COURSE), times)
                        .unsoundShare(nodes))
                .isLessThan(0.5);
    }

    @ParameterizedTest
    @FieldSource("SYSTEMS")
    void forecastsAreThoseOfSingleRuns(String states) {
        Model model = model(states);
        double[][] nodes = nodes(300);
        double[] times = {0, 5, 6, 17, 24, 33.3, 90};

        List<Forecast> forecasts = model.forecast(COURSE, sites(times), nodes, ONE);

        Simulator single = model.simulator(COURSE, sites(times));
        for (int k = 0; k < nodes.length; k++) {
            assertThat(single.run(nodes[k])).isTrue();
            for (int i = 0; i < times.length; i++) {
                // The single run's search for the steady state stops at the tolerance.
                assertThat(forecasts.get(i).values()[k]).isCloseTo(single.value(i), withinPercentage(1e-7));
                assertThat(forecasts.get(i).expectedSds()[k]).isCloseTo(single.sd(i, 0), withinPercentage(1e-7));
            }
        }
        Scenario scenario = Models.treatment(model, "success: 'true'").trajectory;
        assertMostlyInClosedForm(scenario, times, nodes);
    }

    @ParameterizedTest
    @FieldSource("SYSTEMS")
    @Slow
    void measuresAreThoseOfSteps(String states) {
        Model model = model(states);
        double[][] nodes = nodes(60);
        Treatment treatment = Models.treatment(model, """
                success: peak(level, 1, 40) + peak(3 - level, 13, 16) + trough(level + gut, 6, 35) + auc(2 * level + 1, 0, 36)
                  + timeAbove(level, 10, 0, 60) + at(level^2, 13) + peak(level, 9, 9) + peak(level, 24, 90) > 0""");
        double[][] measures = new double[nodes.length][];

        model.trials(COURSE, nodes, ONE).run(treatment, (runner, k) -> measures[k] = runner.measures.clone());

        var steps = new Runner(treatment.trial, new Timeline(treatment.trial.model, COURSE), new double[0]);
        for (int k = 0; k < nodes.length; k++) {
            assertThat(steps.run(nodes[k])).isTrue();
            for (int m = 0; m < steps.measures.length; m++) {
                // Far below the peak of a state, the error of steps is absolute.
                assertThat(measures[k][m])
                        .as("%s at node %d", steps.dynamics.measures.get(m), k)
                        .isCloseTo(steps.measures[m], within(1e-17 + 1e-7 * Math.abs(steps.measures[m])));
            }
        }
        assertMostlyInClosedForm(treatment.trial, new double[0], nodes);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-16, 1e-12, 1e-8, 1e-5, 1e-3, 0.1, 5})
    void equalRatesAndTinyLevelsKeepTheirDigits(double gap) {
        double a = 0.5 + gap;
        Model model = model(ORAL);
        var course = Course.of(List.of(Dose.bolus(0, "oral", 4)));

        for (double t : new double[] {1e-9, 1e-4, 1, 30, 1300}) {
            Forecast forecast = model.forecast(course, sites(t), new double[][] {{a, 0.5, 0, 0, 0, 0}}, ONE)
                    .get(0);
            double exact = a * Math.exp(-0.5 * t) * (a == 0.5 ? t : -Math.expm1((0.5 - a) * t) / (a - 0.5));
            assertThat(forecast.values()[0]).as("t = %s", t).isCloseTo(exact, withinPercentage(5e-10));
        }
    }

    @Test
    void aPeakAndAnAreaAreExact() {
        Model model = model(ORAL);
        double peak = Math.pow(0.2 / 1.5, 0.2 / 1.3);
        double area = 1.5 / 1.3 * (-Math.expm1(-0.2 * 24) / 0.2 + Math.expm1(-1.5 * 24) / 1.5);
        Treatment exact = Models.treatment(
                model,
                "success: abs(peak(level, 0, 24) - %s) + abs(auc(level, 0, 24) - %s) < 1e-14".formatted(peak, area));

        assertThat(model.judge(
                        Course.of(List.of(Dose.bolus(0, "oral", 4))),
                        exact,
                        new double[][] {{1.5, 0.2, 0, 0, 0, 0}},
                        ONE))
                .containsExactly(1);
    }

    @Test
    void aNodeDoesNotDependOnItsNeighboursEvenIfTheyFail() {
        Model model = model(THREE_POOLS);
        double[][] nodes = nodes(150);
        nodes[3][5] = -1;
        nodes[4][0] = Double.NaN;
        nodes[5][1] = 0;
        nodes[6][3] = nodes[6][5];
        List<Site> sites = sites(0, 6, 33.3);

        List<Forecast> together = model.forecast(COURSE, sites, nodes, Workers.of(2));

        BatchSimulator alone = model.batchSimulator(COURSE, sites);
        for (int k = 0; k < nodes.length; k++) {
            alone.run(new double[][] {nodes[k]}, 1);
            assertThat(alone.completed(0)).as("node %d", k).isEqualTo(k < 3 || k > 4);
            assertThat(together.get(0).runs().unbounded(k)).as("node %d", k).isEqualTo(k == 5);
            for (int i = 0; i < sites.size(); i++) {
                assertThat(Double.valueOf(alone.value(0, i)))
                        .isEqualTo(Double.valueOf(together.get(i).values()[k]));
            }
        }
    }
}
