package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.checks.PriorChecks;
import dev.priory.engine.likelihood.CohortDeparture;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.smooth.NormalSettings;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import dev.priory.testing.SyntheticVancomycin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Simulated cohorts give back the parts of their error, and no others. */
@Slow
class LearnedErrorTest {
    private static final Model LINE = Models.of("""
            parameters:
              a: {prior: {distribution: normal, mean: 20, sd: 10}}
              b: {prior: {distribution: normal, mean: 0, sd: 1}}
            observables: {y: {value: a + b * t, error: {sd: 1}}}
            """);

    /** 80 patients with 20 readings, whose sd is 2. */
    private static List<Subject> cohort(double wild, double share, DoubleUnaryOperator common) {
        SplittableRandom random = Streams.of(1, "errors");
        return IntStream.range(0, 80)
                .mapToObj(i -> {
                    double a = 20 + 4 * Streams.normal(random);
                    double b = 0.2 * Streams.normal(random);
                    double kept = Math.exp(-1 / 2.0);
                    double lasting = Streams.normal(random);
                    var readings = new ArrayList<Measurement>();
                    for (int t = 0; t < 20; t++) {
                        lasting = kept * lasting + Math.sqrt(1 - kept * kept) * Streams.normal(random);
                        double value = a
                                + b * t
                                + common.applyAsDouble(t)
                                + 2 * (Math.sqrt(share) * lasting + Math.sqrt(1 - share) * Streams.normal(random));
                        readings.add(Measurement.of(t, "y", random.nextDouble() < wild ? 3 * value : value));
                    }
                    return new Subject("p" + i, null, Course.NONE, readings);
                })
                .toList();
    }

    private static EstimationResult fit(List<Subject> cohort) {
        return Requests.run(LINE, cohort, Requests.normal(NormalSettings.USUAL, 1));
    }

    private static ObservableError error(EstimationResult result) {
        return result.recommended().prior().error().learned().get("y");
    }

    @Test
    void plainErrorsGetTheirSizeAloneAndPassTheChecks() {
        EstimationResult result = fit(cohort(0, 0, t -> 0));
        PriorChecks checks = result.recommended().validation().checks();
        PriorChecks.ObservableChecks y = checks.observables().get("y");

        assertThat(error(result).factor()).isCloseTo(2, within(0.1));
        assertThat(Arrays.asList(
                        error(result).wild(),
                        error(result).departure(),
                        error(result).cohortDeparture()))
                .containsOnlyNulls();
        assertThat(y.npdeMean()).isCloseTo(0, within(0.1));
        assertThat(y.npdeVariance()).isCloseTo(1, within(0.15));
        assertThat(y.predictiveCheck())
                .hasSize(10)
                .allMatch(bin -> bin.p50().low() < bin.p50().observed()
                        && bin.p50().observed() < bin.p50().high());
        assertThat(y.nextValue().rootMeanSquareError()).isCloseTo(2.2, within(0.4));
        // Given a, the readings leave b a variance of about 4 / 665, beside the population's 0.04.
        assertThat(checks.shrinkage().get("b")).isCloseTo(1 - Math.sqrt(0.04 / (0.04 + 4 / 665.0)), within(0.06));
    }

    @Test
    void wildValuesAreCountedAndListed() {
        List<Subject> cohort = cohort(0.03, 0, t -> 0);
        EstimationResult result = fit(cohort);
        List<String> affected = cohort.stream()
                .filter(patient -> patient.measurements().stream().anyMatch(one -> one.value() > 40))
                .map(Subject::id)
                .toList();

        assertThat(error(result).wild()).isCloseTo(0.03, within(0.015));
        assertThat(error(result).factor()).isCloseTo(2, within(0.15));
        assertThat(error(result).departure()).isNull();
        assertThat(result.warnings().stream()
                        .filter(warning -> warning.is(WarningCode.VALUE_IN_DOUBT))
                        .flatMap(warning -> warning.patients().stream()))
                .containsAll(affected)
                .hasSizeLessThan(affected.size() + 8);
    }

    @Test
    void aDepartureGetsItsShareAndTime() {
        ObservableError error = error(fit(cohort(0, 0.7, t -> 0)));

        assertThat(error.departure().share()).isCloseTo(0.7, within(0.15));
        assertThat(error.departure().time()).isCloseTo(2, within(0.7));
        assertThat(error.factor()).isCloseTo(2, within(0.2));
        assertThat(error.wild()).isNull();
    }

    @Test
    void aBumpThatTheModelLacksBecomesTheCohortsDeparture() {
        EstimationResult result = fit(cohort(0, 0, t -> 5 * Math.exp(-Math.pow(t - 10, 2) / 4)));
        CohortDeparture departure = error(result).cohortDeparture();

        assertThat(departure.at(10) - (departure.at(4) + departure.at(16)) / 2).isCloseTo(5, within(0.8));
        assertThat(result.warnings()).anyMatch(warning -> warning.is(WarningCode.READINGS_DEPART));
    }

    /** One patient clears the drug a sixth as fast as the rest, among levels of which 3% are wild. */
    @Test
    void aTrulyToxicPatientIsNotExplainedAway() {
        Model model = SyntheticVancomycin.MODEL;
        var dose = new Dose(0, "iv", 1_000, 1.5, 12, 12);
        double[] slow = {0.65, 45, 6, 40};
        var toxic = new Subject(
                "toxic",
                null,
                Course.of(List.of(dose)),
                DoubleStream.of(47, 83, 131)
                        .mapToObj(time -> Measurement.of(time, "level", SyntheticVancomycin.level(slow, dose, time)))
                        .toList());
        EstimationResult result = Requests.run(
                model,
                Stream.concat(
                                SyntheticVancomycin.LOG_NORMAL.draw(2, 60, 0.03).stream()
                                        .map(SyntheticVancomycin.Drawn::subject),
                                Stream.of(toxic))
                        .toList(),
                EstimationSettings.defaults(1));
        var predictor = new Predictor(model, result.recommended().prior());

        assertThat(result.warnings())
                .anyMatch(warning -> warning.is(WarningCode.VALUE_IN_DOUBT))
                .noneMatch(warning -> warning.is(WarningCode.VALUE_IN_DOUBT)
                        && warning.patients().contains("toxic"));
        assertThat(predictor
                        .predict(toxic, Map.of(), List.of(), Workers.of(1))
                        .parameters()
                        .get("cl")
                        .p95())
                .isLessThan(1.3);
    }
}
