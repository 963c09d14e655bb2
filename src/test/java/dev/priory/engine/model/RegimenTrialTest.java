package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.testing.Models;
import dev.priory.testing.Slow;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is proved of a model, each node's verdict must be that of simulating the regimen as a treatment of its own. */
@Slow
class RegimenTrialTest {
    private static final String TWO_POOLS = """
            parameters:
              k: {prior: {distribution: uniform, min: 0.02, max: 0.4}}
              q: {prior: {distribution: uniform, min: 0.05, max: 2}}
              v: {prior: {distribution: uniform, min: 10, max: 80}}
              lag: {prior: {distribution: uniform, min: 0, max: 3}}
            constants: {boost: 1}
            covariates: {wt: {default: 70}, renal: {default: 1, interpolate: true}}
            states:
              a: {initial: 0, rate: "%s"}
              b: {initial: 0, rate: "%s"}
            inputs: {oral: {state: a, lag: lag}}
            observables: {level: {value: b / (v * wt / 70), error: {sd: 1}}}
            """;
    private static final Model LINEAR = Models.of(TWO_POOLS.formatted("-q * a", "q * a - boost * k * b"));
    private static final Model DRIFTING = Models.of(TWO_POOLS.formatted("-q * a", "q * a - renal * k * b"));
    private static final Model SATURABLE = Models.of(TWO_POOLS.formatted("-q * a", "q * a - 400 * k * b / (200 + b)"));
    private static final Model BREAKING =
            Models.of(TWO_POOLS.formatted("-q * a", "q * a - k * b + sqrt(1400 - b) / 100"));
    private static final Model SWINGING = Models.of(TWO_POOLS.formatted("-k * a - 0.05 * b", "q * a"));
    private static final Model SWITCHING =
            Models.of(TWO_POOLS.formatted("-q * a", "if(a > 500, 0.1, 1) * q * a - k * b"));
    private static final String TROUGH = "trough(level, lastDose, courseEnd) >= 4";
    private static final String PEAK = "peak(level, firstDose, courseEnd) <= 25";
    private static final double[] AMOUNTS = {0, 100, 200, 250, 300, 500, 900, 1500};
    private static final Course HISTORY = new Course(
            Map.of("wt", 60.0),
            List.of(new CovariateChange(40, "wt", 75), new CovariateChange(60, "renal", 0.5)),
            List.of(new Dose(0, "oral", 700, 0, 2, 12)));

    static Stream<Arguments> cases() {
        return Stream.of(
                Arguments.of(LINEAR, TROUGH, PEAK, DoseMonotonicity.LINEAR),
                Arguments.of(LINEAR, "trough(level - 4, firstDose, lastDose) >= 0", null, DoseMonotonicity.LINEAR),
                Arguments.of(
                        LINEAR,
                        "auc(level, lastDose, lastDose + doseInterval) / doseInterval > 200 / v or at(level, 30) < 2",
                        "not peak(level, lastDose, courseEnd) - trough(level, lastDose, courseEnd) > 8",
                        DoseMonotonicity.LINEAR),
                Arguments.of(
                        LINEAR,
                        "timeAbove(level, 6, lastDose, courseEnd) > 0.6 * doseInterval",
                        PEAK,
                        DoseMonotonicity.RISING),
                Arguments.of(LINEAR, TROUGH, "sqrt(v - 20) * peak(level, 20, 40) < 150", DoseMonotonicity.LINEAR),
                Arguments.of(LINEAR, "abs(at(level, courseEnd) - 8) < 3", null, DoseMonotonicity.UNKNOWN),
                Arguments.of(LINEAR, "at(sin(level), courseEnd) > 0", null, DoseMonotonicity.UNKNOWN),
                Arguments.of(DRIFTING, TROUGH, PEAK, DoseMonotonicity.RISING),
                Arguments.of(SATURABLE, TROUGH, PEAK, DoseMonotonicity.RISING),
                Arguments.of(BREAKING, PEAK, null, DoseMonotonicity.RISING),
                Arguments.of(SWINGING, "at(level, courseEnd) >= 1", PEAK, DoseMonotonicity.UNKNOWN),
                Arguments.of(SWITCHING, TROUGH, PEAK, DoseMonotonicity.UNKNOWN));
    }

    @ParameterizedTest(name = "{1}; {2}: {3}")
    @MethodSource("cases")
    void verdictsAreThoseOfTheTreatment(Model model, String success, String safety, DoseMonotonicity proved) {
        double[][] nodes = nodes(proved == DoseMonotonicity.LINEAR ? 100 : 25);
        var trial =
                RegimenTrial.of(model, new RegimenTrial.Goal(Map.of("boost", "12 / doseInterval"), success, safety));
        var schedule = new Dose(20, "oral", 0, model.equals(LINEAR) ? 0 : 1.5, 3, 8.1);

        RegimenTrial.Verdicts verdicts = trial.judge(HISTORY, schedule, AMOUNTS, nodes, Workers.allCores());

        assertThat(trial.response(HISTORY, nodes)).isEqualTo(proved);
        var limit = RegimenTrial.of(
                model,
                new RegimenTrial.Goal(Map.of("boost", "12 / doseInterval"), safety == null ? "true" : safety, null));
        var outcomes = new HashSet<Double>();
        for (int a = 0; a < AMOUNTS.length; a++) {
            var dose = new Dose(20, "oral", AMOUNTS[a], schedule.duration(), 3, 8.1);
            double[] works =
                    model.judge(HISTORY, model.treatment("t", trial.treatment(dose)), nodes, Workers.allCores());
            double[] safe =
                    model.judge(HISTORY, model.treatment("t", limit.treatment(dose)), nodes, Workers.allCores());
            for (int k = 0; k < nodes.length; k++) {
                assertThat(Double.valueOf(verdicts.success()[a][k])).isEqualTo(Double.valueOf(works[k]));
                assertThat(Double.valueOf(safety == null ? 0 : verdicts.unsafe()[a][k]))
                        .isEqualTo(Double.valueOf(1 - safe[k]));
                outcomes.add(works[k]);
            }
        }
        assertThat(outcomes).contains(0.0, 1.0);
        if (proved == DoseMonotonicity.LINEAR) {
            // So many amounts are bracketed, even where there is a closed form.
            double[] many =
                    IntStream.rangeClosed(0, 300).mapToDouble(i -> 5 * i).toArray();
            float[][] bracketed = trial.judge(HISTORY, schedule, many, nodes, Workers.allCores())
                    .success();
            for (int a = 0; a < AMOUNTS.length; a++) {
                assertThat(bracketed[(int) AMOUNTS[a] / 5]).isEqualTo(verdicts.success()[a]);
            }
        }
    }

    private static double[][] nodes(int count) {
        var random = new SplittableRandom(1);
        return IntStream.range(0, count)
                .mapToObj(k -> new double[] {
                    random.nextDouble(0.02, 0.4),
                    random.nextDouble(0.05, 2),
                    random.nextDouble(10, 80),
                    random.nextDouble(3)
                })
                .toArray(double[][]::new);
    }
}
