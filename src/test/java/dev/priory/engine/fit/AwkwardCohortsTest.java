package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.DensityCheck;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.json.JsonMapper;

/** {@code {}} on models and cohorts that a normal fit does not suit. In each, a new reading of 4 must give the level 4 back. */
@Slow
class AwkwardCohortsTest {
    private static final String A = "a: {prior: {distribution: uniform, min: 0, max: 10}}";
    private static final String Y = "y: {value: a, error: {sd: 0.3}}";

    private static Arguments scene(
            String name,
            String parameters,
            String observables,
            int size,
            BiFunction<Integer, SplittableRandom, List<Measurement>> readings) {
        SplittableRandom random = Streams.of(1, name);
        return Arguments.argumentSet(
                name,
                Models.of("{parameters: {" + parameters + "}, covariates: {wt: {default: 70}}, observables: {"
                        + observables + "}}"),
                IntStream.range(0, size)
                        .mapToObj(i -> new Subject(
                                "p" + i,
                                null,
                                new Course(i % 5 == 0 ? Map.of() : Map.of("wt", 50.0 + i), List.of(), List.of()),
                                readings.apply(i, random)))
                        .toList());
    }

    private static List<Measurement> around(double value, double sd, SplittableRandom random) {
        return IntStream.range(0, 3)
                .mapToObj(time -> Measurement.of(time, "y", value + sd * Streams.normal(random)))
                .toList();
    }

    private static List<Measurement> usual(int patient, SplittableRandom random) {
        return around(4 + 0.7 * Streams.normal(random), 0.3, random);
    }

    static Stream<Arguments> scenes() {
        String idle = IntStream.range(0, 11)
                .mapToObj(i -> ", b" + i + ": {prior: {distribution: log-normal, median: 1, logSd: 1}}")
                .collect(Collectors.joining());
        return Stream.of(
                scene("one patient", A, Y, 1, AwkwardCohortsTest::usual),
                scene("two patients", A, Y, 2, AwkwardCohortsTest::usual),
                scene("identical values", A, Y, 12, (i, random) -> around(4, 0, random)),
                scene("readings without noise", A, Y, 12, (i, random) -> around(3 + 0.2 * i, 0, random)),
                scene("eleven idle parameters", A + idle, Y, 12, AwkwardCohortsTest::usual),
                scene(
                        "only a sum is seen",
                        A + ", b: {prior: {distribution: normal, mean: 0, sd: 3}}",
                        Y.replace("value: a", "value: a + b"),
                        15,
                        AwkwardCohortsTest::usual),
                scene(
                        "a sign is not seen",
                        A.replace("min: 0", "min: -10"),
                        Y.replace("value: a", "value: abs(a)"),
                        15,
                        AwkwardCohortsTest::usual),
                scene(
                        "half the prior fails",
                        A.replace("min: 0, max: 10", "min: -50, max: 50"),
                        Y.replace("value: a", "value: sqrt(a)"),
                        15,
                        AwkwardCohortsTest::usual),
                scene(
                        "a value in the wrong unit",
                        A,
                        Y,
                        20,
                        (i, random) -> i == 3 ? around(4_000, 300, random) : usual(i, random)),
                scene(
                        "one absurd value",
                        A,
                        Y,
                        20,
                        (i, random) -> i == 3
                                ? List.of(Measurement.of(0, "y", 4), Measurement.of(1, "y", 1e9))
                                : usual(i, random)),
                scene("half beyond a bound", A.replace("max: 10", "max: 4.5"), Y, 20, AwkwardCohortsTest::usual),
                scene(
                        "most values censored",
                        A,
                        Y,
                        20,
                        (i, random) -> usual(i, random).stream()
                                .map(m -> m.value() < 4.2
                                        ? new Measurement(m.time(), "y", 4.2, null, Censoring.BELOW)
                                        : m)
                                .toList()),
                scene(
                        "sds of their own",
                        A,
                        Y,
                        15,
                        (i, random) -> usual(i, random).stream()
                                .map(m -> new Measurement(0, "y", m.value(), 0.3, null))
                                .toList()),
                scene("a far too small error", A, Y.replace("0.3", "0.003"), 15, AwkwardCohortsTest::usual),
                scene(
                        "a second observable once",
                        A,
                        Y + ", z: {value: a, error: {sd: 0.2, scale: log}}",
                        15,
                        (i, random) -> i == 0 ? List.of(Measurement.of(0, "z", 4)) : usual(i, random)));
    }

    @ParameterizedTest
    @MethodSource("scenes")
    void theServedPriorFollowsANewPatient(Model model, List<Subject> cohort) {
        EstimationResult result = Requests.run(model, cohort, EstimationSettings.defaults(1));
        var patient =
                new Subject("new", null, Course.NONE, List.of(Measurement.of(0, "y", 4), Measurement.of(1, "y", 4)));

        Prediction.Trajectory next = new Predictor(model, result.recommended().prior())
                .predict(patient, Map.of(), List.of(2.0), Workers.of(1))
                .trajectories()
                .get("y");

        assertThat(JsonMapper.shared().writeValueAsString(result)).doesNotContain("NaN", "Infinity");
        assertThat(next.p50().get(0)).isCloseTo(4, within(0.25));
        assertThat(next.measuredP95().get(0) - next.measuredP05().get(0)).isLessThan(2);
        assertThat(DensityCheck.problems(
                        model, ((SmoothPrior) result.recommended().prior()).parts()))
                .isEmpty();
    }
}
