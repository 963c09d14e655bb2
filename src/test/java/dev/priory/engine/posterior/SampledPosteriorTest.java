package dev.priory.engine.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.WarningCode;
import dev.priory.testing.Models;
import dev.priory.testing.ReferenceCohorts;
import dev.priory.testing.Slow;
import dev.priory.testing.Springs;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVRecord;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.hipparchus.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Posteriors under a prior with a density, against quadrature, Monolix, and the truth that patients were drawn from. */
class SampledPosteriorTest {
    private static final double CORRELATION = 0.4;
    private static final Model DRUG = Models.of("""
            parameters:
              cl: {prior: {distribution: log-normal, median: 4, logSd: 0.3}}
              v: {prior: {distribution: log-normal, median: 50, logSd: 0.2}}
            correlations: [{between: [cl, v], value: 0.4}]
            states: {body: {initial: 0, rate: -cl / v * body}}
            inputs: {iv: {state: body}}
            observables: {level: {value: body / v, error: {sd: 0.1, scale: log}}}
            """);
    private static final Course DOSES = Course.of(List.of(new Dose(0, "iv", 1_000, 0, 10, 12)));
    private static final Predictor PREDICTOR = new Predictor(DRUG, SmoothPrior.own(DRUG));

    private static double level(double clScore, double vScore, double time) {
        double v = 50 * Math.exp(0.2 * vScore);
        double ke = 4 * Math.exp(0.3 * clScore) / v;
        return IntStream.range(0, 10)
                .filter(n -> 12 * n < time)
                .mapToDouble(n -> 1_000 / v * Math.exp(-ke * (time - 12 * n)))
                .sum();
    }

    /** The share of the posterior in which the last trough exceeds a limit, on a grid of scores. */
    private static double quadrature(List<Measurement> levels, double limit) {
        double above = 0;
        double total = 0;
        for (double a = -9; a < 9; a += 0.00613) {
            for (double b = -7; b < 7; b += 0.0471) {
                double log = -0.5 * (a * a - 2 * CORRELATION * a * b + b * b) / (1 - CORRELATION * CORRELATION);
                for (int i = 0; i < levels.size() && log > -90; i++) {
                    log -= 0.5
                            * Math.pow(
                                    Math.log(levels.get(i).value()
                                                    / level(a, b, levels.get(i).time()))
                                            / 0.1,
                                    2);
                }
                if (log > -90) {
                    total += Math.exp(log);
                    above += level(a, b, 119) > limit ? Math.exp(log) : 0;
                }
            }
        }
        return above / total;
    }

    private static Prediction predict(List<Measurement> levels, double limit) {
        return PREDICTOR.predict(
                new Subject("p", null, DOSES, levels),
                Map.of("high", Models.treatment(DRUG, "success: at(level, 119) > " + limit)),
                List.of(),
                Workers.of(1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-6, -4, -2, 0, 2, 4, 6})
    @Slow
    void ratesMatchQuadratureFromTheCentreToSixSds(double score) {
        List<Measurement> levels = List.of(Measurement.of(95, "level", level(score, 0, 95)));
        double limit = PREDICTOR
                .predict(new Subject("p", null, DOSES, levels), Map.of(), List.of(119.0), Workers.of(1))
                .trajectories()
                .get("level")
                .mean()
                .get(0);
        double exact = quadrature(levels, limit);

        Prediction prediction = predict(levels, limit);

        assertThat(exact).as("a rate near 0 or 1 would show nothing").isBetween(0.3, 0.7);
        assertThat(prediction.treatments().get("high").successRate()).isCloseTo(exact, within(0.02));
        assertThat(prediction.effectiveSampleSize()).isGreaterThan(300);
        assertThat(prediction.warnings().stream().anyMatch(warning -> warning.is(WarningCode.UNUSUAL_PATIENT)))
                .isEqualTo(Math.abs(score) > 3);
    }

    @Test
    @Slow
    void thirtyLevelsAreFollowedAndTheAnswerRepeats() {
        SplittableRandom random = Streams.of(1, "levels");
        List<Measurement> levels = IntStream.range(0, 30)
                .mapToObj(i -> Measurement.of(
                        1 + 3.9 * i, "level", level(-1.5, 1, 1 + 3.9 * i) * Math.exp(0.1 * Streams.normal(random))))
                .toList();
        double limit = level(-1.5, 1, 119);

        Prediction prediction = predict(levels, limit);

        assertThat(prediction.treatments().get("high").successRate())
                .isBetween(0.05, 0.95)
                .isCloseTo(quadrature(levels, limit), within(0.02));
        assertThat(predict(levels, limit)).isEqualTo(prediction);
    }

    /** Patients are drawn from the prior, so the posterior's share below the truth must be uniform. */
    @Slow
    @Test
    void theRanksOfTheTruthAreUniformForADrug() {
        assertUniform(Workers.allCores().map(300, seed -> {
            SplittableRandom random = Streams.of(seed, "ranks");
            double a = Streams.normal(random);
            double b = CORRELATION * a + Math.sqrt(1 - CORRELATION * CORRELATION) * Streams.normal(random);
            List<Measurement> levels = DoubleStream.of(1, 11, 50, 95)
                    .mapToObj(time ->
                            Measurement.of(time, "level", level(a, b, time) * Math.exp(0.1 * Streams.normal(random))))
                    .toList();
            return shareBelow(PREDICTOR, new Subject("p", null, DOSES, levels), 4 * Math.exp(0.3 * a));
        }));
    }

    /** A reading after 8 s leaves about twenty narrow modes. */
    @Slow
    @Test
    void theRanksOfTheTruthAreUniformForSprings() {
        var predictor = new Predictor(Springs.MODEL, SmoothPrior.own(Springs.MODEL));
        assertUniform(Workers.allCores().map(300, seed -> {
            SplittableRandom random = Streams.of(seed, "ranks");
            double stiffness = 1 + 49 * random.nextDouble();
            List<Measurement> positions = DoubleStream.of(3, 8)
                    .mapToObj(time -> Measurement.of(
                            time, "position", Springs.position(stiffness, time) + Streams.normal(random)))
                    .toList();
            return shareBelow(predictor, new Subject("s", null, Course.NONE, positions), stiffness);
        }));
    }

    private static double shareBelow(Predictor predictor, Subject patient, double truth) {
        return predictor.histogram(patient, 0, new double[] {0, truth}, Workers.of(1))[0];
    }

    private static void assertUniform(List<Double> ranks) {
        assertThat(new KolmogorovSmirnovTest()
                        .kolmogorovSmirnovTest(
                                new UniformRealDistribution(0, 1),
                                ranks.stream().mapToDouble(Double::doubleValue).toArray()))
                .isGreaterThan(0.01);
    }

    @Test
    void meansAndSdsAgreeWithMonolix() {
        Model model = Models.of("""
                parameters:
                  Cl: {prior: {distribution: normal, mean: 0, sd: SD}}
                  Vc: {prior: {distribution: normal, mean: 0, sd: SD}}
                  Ka: {prior: {distribution: normal, mean: 0, sd: SD}}
                states:
                  gut: {initial: 0, rate: -exp(Ka) * gut}
                  body: {initial: 0, rate: exp(Ka) * gut - 4 / 70 * exp(Cl - Vc) * body}
                inputs: {oral: {state: gut}}
                observables: {level: {value: body / (70 * exp(Vc)), error: {sd: 0.05 * predicted}}}
                """.replace("SD", Double.toString(Math.sqrt(0.2))));
        List<Subject> patients = ReferenceCohorts.subjects(
                "reference/monolix-posterior/001-data.csv",
                "ID",
                row -> Map.of(),
                rows -> rows.stream()
                        .filter(row -> number(row, "evid") == 1)
                        .map(row -> new Dose(
                                number(row, "time"),
                                "oral",
                                number(row, "amt"),
                                0,
                                1 + (int) number(row, "addl"),
                                number(row, "ii")))
                        .toList(),
                row -> number(row, "mdv") == 1
                        ? null
                        : Measurement.of(number(row, "time"), "level", number(row, "DV")));
        List<CSVRecord> expected = ReferenceCohorts.rows("reference/monolix-posterior/001-expected.csv");
        var predictor = new Predictor(model, SmoothPrior.own(model));

        assertThat(patients).hasSize(20);
        for (int p = 0; p < patients.size(); p++) {
            CSVRecord monolix = expected.get(p);
            predictor
                    .predict(patients.get(p), Map.of(), List.of(), Workers.of(1))
                    .parameters()
                    .forEach((name, ours) -> {
                        double sd = number(monolix, "eta_" + name + "_sd");
                        assertThat(ours.mean())
                                .as(name + " of " + monolix.get("id"))
                                .isCloseTo(number(monolix, "eta_" + name + "_mean"), within(0.15 * sd));
                        assertThat(ours.sd() / sd)
                                .as(name + " of " + monolix.get("id"))
                                .isBetween(0.87, 1.13);
                    });
        }
    }

    private static double number(CSVRecord row, String column) {
        return ReferenceCohorts.number(row, column);
    }

    /** The prior is N(0, 0.3^2), and the level lies where its own samples are too thin. */
    @Test
    void aPatientWithoutDosesAtTheEdgeIsServedByStoredSamples() {
        Model line = Models.of("""
        parameters: {a: {prior: {distribution: normal, mean: 0, sd: 1}}}
        observables: {y: {value: a, error: {sd: 0.15}}}
        treatments: {high: {success: a > 0.7}}
        """);
        var prior = new SmoothPrior(
                List.of(new DensityPart(
                        new double[][] {{0}}, new double[][] {{0.09}}, new double[] {1}, List.of(), List.of())),
                0,
                ErrorLaw.STATED,
                List.of());
        var predictor = new Predictor(line, prior);
        Particles seen = predictor.posterior(
                new Subject("p", null, Course.NONE, List.of(Measurement.of(1, "y", 1))), Workers.of(1));
        Prediction.SuccessRate rate = predictor
                .predict(seen, line.treatments(), List.of(), Workers.of(1))
                .treatments()
                .get("high");

        assertThat(seen.nodes().length).isEqualTo(2 * SmoothPrior.SAMPLES);
        assertThat(rate.successRate()).isCloseTo(StandardNormal.cdf(0.1 / Math.sqrt(0.018)), within(0.005));
        assertThat(rate.priorRate()).isCloseTo(StandardNormal.cdf(-0.7 / 0.3), within(0.001));
        assertThat(seen.logEvidence()).isCloseTo(-0.5 / 0.1125 - 0.5 * Math.log(2 * Math.PI * 0.1125), within(0.01));
    }
}
