package dev.priory.engine.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.advice.MeasurementAdvisor;
import dev.priory.engine.advice.MeasurementRanking;
import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.testing.Models;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wild values and departures against their closed forms, for a parameter that is read directly. */
class ErrorLawTest {
    private static Model model(String error) {
        return Models.of(
                "{parameters: {a: {prior: {distribution: normal, mean: 10, sd: 2}}}, observables: {y: {value: a, error: "
                        + error + "}}, treatments: {high: {success: a > 10}}}");
    }

    private static Subject patient(Measurement... measurements) {
        return new Subject("p", null, Course.NONE, List.of(measurements));
    }

    private static Prediction predict(Model model, Subject patient, Double... times) {
        return new Predictor(model, SmoothPrior.own(model))
                .predict(patient, model.treatments(), List.of(times), Workers.of(1));
    }

    /** The readings are jointly normal, so conditioning on them gives the evidence and the next one. */
    @Test
    void aDepartureGivesTheGaussianProcess() {
        Model model = model("{sd: 1.5, departure: {share: 0.8, time: 4}}");
        double[] times = {0, 1, 3, 9};
        double[] values = {12, 12.5, 11, 7};
        DoubleBinaryOperator covariance = (s, t) -> 4 + 2.25 * (s == t ? 1 : 0.8 * Math.exp(-Math.abs(s - t) / 4));
        var readings = new Gaussian(
                Vectors.filled(4, 10),
                Arrays.stream(times)
                        .mapToObj(s -> Arrays.stream(times)
                                .map(t -> covariance.applyAsDouble(s, t))
                                .toArray())
                        .toArray(double[][]::new));
        double[] with =
                Arrays.stream(times).map(t -> covariance.applyAsDouble(10, t)).toArray();
        double[] slopes = Matrices.times(readings.precision(), with);
        double mean = 10 + Vectors.dot(slopes, Vectors.plus(values, -1, readings.mean()));

        Prediction prediction = predict(
                model,
                patient(IntStream.range(0, 4)
                        .mapToObj(i -> Measurement.of(times[i], "y", values[i]))
                        .toArray(Measurement[]::new)),
                10.0);

        Prediction.Trajectory next = prediction.trajectories().get("y");
        assertThat(prediction.logEvidence()).isCloseTo(readings.logDensity(values), within(0.002));
        assertThat(next.measuredMean().get(0)).isCloseTo(mean, within(0.005));
        assertThat(next.measuredP95().get(0))
                .isCloseTo(mean + 1.645 * Math.sqrt(6.25 - Vectors.dot(slopes, with)), within(0.01));
        assertThat(next.mean().get(0)).isGreaterThan(mean + 1);
    }

    /** The posterior by quadrature, with a wild value as a Cauchy of 8 sds. */
    @ParameterizedTest
    @ValueSource(doubles = {11, 16, 18, 40})
    void aValueIsWildByBayesRule(double value) {
        double sound = 0;
        double wild = 0;
        double mean = 0;
        for (double a = -10; a < 50; a += 0.002) {
            double z = (value - a) / 0.5;
            double prior = Math.exp(-(a - 10) * (a - 10) / 8);
            double ifSound = prior * 0.97 * Math.exp(NormalTable.logDensity(z));
            double ifWild = prior * 0.03 / (Math.PI * 8 * (1 + z * z / 64));
            sound += ifSound;
            wild += ifWild;
            mean += a * (ifSound + ifWild);
        }

        Prediction prediction = predict(model("{sd: 0.5, wild: 0.03}"), patient(Measurement.of(0, "y", value)));

        assertThat(prediction.values().get(0).wildProbability()).isCloseTo(wild / (sound + wild), within(0.02));
        assertThat(prediction.parameters().get("a").mean()).isCloseTo(mean / (sound + wild), within(0.1));
        assertThat(prediction.warnings().stream().anyMatch(warning -> warning.is(WarningCode.REPEAT_MEASUREMENT)))
                .isEqualTo(value > 17);
    }

    @Test
    void aLaterValueSettlesTheDoubtEitherWay() {
        Model model = model("{sd: 0.5, wild: 0.03}");

        Prediction refuted = predict(model, patient(Measurement.of(0, "y", 19), Measurement.of(1, "y", 10)));
        Prediction confirmed = predict(
                model, patient(Measurement.of(0, "y", 19), Measurement.of(1, "y", 19.2), Measurement.of(2, "y", 18.8)));

        assertThat(refuted.warnings()).extracting(Warning::code).containsExactly("VALUE_IN_DOUBT");
        assertThat(refuted.parameters().get("a").p50()).isCloseTo(10, within(0.2));
        assertThat(confirmed.values()).allMatch(value -> value.wildProbability() < 0.05);
        assertThat(confirmed.parameters().get("a").p50()).isCloseTo(18.8, within(0.2));
    }

    @Test
    void oneCensoredLogarithmicValueCountsByBothTails() {
        Model model = model("{sd: 0.1, scale: log, wild: 0.05}");
        var likelihood = new PatientLikelihood(
                model, List.of(new Measurement(0, "y", 8, null, Censoring.BELOW)), ErrorLaw.STATED);
        double z = Math.log(0.8) / 0.1;

        double[] logs = likelihood.logLikelihoods(
                model.forecast(Course.NONE, likelihood.sites(), new double[][] {{10}}, Workers.of(1)), 1);

        assertThat(Math.exp(logs[0]))
                .isCloseTo(0.95 * StandardNormal.cdf(z) + 0.05 * (0.5 + Math.atan(z / 8) / Math.PI), within(1e-7));
    }

    /** Right after a reading, the next one mostly repeats its departure. */
    @Test
    void adviceWaitsUntilADepartureHasPassed() {
        Model model = model("{sd: 2, departure: {share: 0.95, time: 10}}");
        var question = new MeasurementAdvisor.Question(
                "high",
                model.treatments().get("high"),
                false,
                Stream.of(0.5, 50.0)
                        .map(time -> new MeasurementAdvisor.Candidate(new Site("y", time), null, null, null))
                        .toList());

        MeasurementRanking ranking = MeasurementAdvisor.rank(
                new Predictor(model, SmoothPrior.own(model)),
                patient(Measurement.of(0, "y", 10)),
                question,
                Workers.of(1));

        assertThat(ranking.readings().get(0).time()).isEqualTo(50);
        assertThat(ranking.readings().get(0).information())
                .isGreaterThan(5 * ranking.readings().get(1).information());
    }

    @Test
    void aConcentrationHasNoBandBelowZero() {
        String yaml =
                "{parameters: {a: {prior: {distribution: uniform, min: 0, max: 1}}}, observables: {y: {value: a, unit: mg/L, error: {sd: 2}}}}";

        assertThat(predict(Models.of(yaml), patient(), 0.0)
                        .trajectories()
                        .get("y")
                        .measuredP05())
                .containsExactly(0.0);
        assertThat(predict(Models.of(yaml.replace("mg/L", "cm")), patient(), 0.0)
                        .trajectories()
                        .get("y")
                        .measuredP05()
                        .get(0))
                .isLessThan(-2);
    }
}
