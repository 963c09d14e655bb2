package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.errors.ErrorForm;
import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.methods.Method;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.smooth.NormalReport;
import dev.priory.engine.smooth.NormalSettings;
import dev.priory.testing.ReferenceCohorts;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import dev.priory.testing.SyntheticVancomycin;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The one-component fit against NONMEM's and saemix's, whose estimates and standard errors are the figures here. */
@Slow
class NormalFitTest {
    private static FittedPrior fit(ReferenceCohorts.Named cohort, String parameter, String covariate, ErrorForm error) {
        var settings = new NormalSettings(
                0, true, List.of(new NormalSettings.Term(parameter, covariate, false)), ErrorSettings.of(error));
        return Requests.prior(
                Requests.run(cohort.model(), cohort.subjects(), Requests.normal(settings, 1)), Method.NORMAL);
    }

    /** The typical value where the fit's one covariate has this value. */
    private static double typical(NormalReport report, double covariate) {
        NormalReport.EffectSize effect = report.effects().get(0);
        return report.parameters().get(effect.parameter()).typical().value()
                * Math.exp(effect.coefficient().value() * (covariate - effect.reference()));
    }

    private static double variance(NormalReport report, String parameter) {
        return report.parameters().get(parameter).variance().value();
    }

    @Test
    void phenobarbitalComesOutAsInNonmem() {
        FittedPrior fit = fit(ReferenceCohorts.phenobarbital(), "v", "asphyxia", ErrorForm.PROPORTIONAL);
        NormalReport report = fit.normal();

        assertThat(-2 * fit.logLikelihood()).isCloseTo(871.147, within(0.5));
        assertThat(report.parameters().get("cl").typical().value()).isCloseTo(0.00469555, within(0.00021));
        assertThat(typical(report, 0)).isCloseTo(0.984258, within(0.0269));
        assertThat(typical(report, 1) / typical(report, 0) - 1).isCloseTo(0.15892, within(0.0838));
        assertThat(variance(report, "cl")).isCloseTo(0.0293508, within(0.0134));
        assertThat(variance(report, "v")).isCloseTo(0.027906, within(0.00748));
        assertThat(Math.pow(fit.prior().error().learned().get("level").proportional(), 2))
                .isCloseTo(0.013241, within(0.00228));
        assertThat(report.parameters().get("v").typical().standardError()).isCloseTo(0.0269, withinPercentage(35));
        assertThat(report.effects().get(0).coefficient().standardError())
                .isCloseTo(0.0838 / 1.159, withinPercentage(35));
        assertThat(report.correlations()).isEmpty();
    }

    @Test
    void theophyllineComesOutAsInSaemix() {
        FittedPrior fit = fit(ReferenceCohorts.theophylline(), "cl", "wt", ErrorForm.ADDITIVE);
        NormalReport report = fit.normal();

        assertThat(-2 * fit.logLikelihood()).isCloseTo(344.8896, within(0.5));
        assertThat(report.parameters().get("ka").typical().value()).isCloseTo(1.567, within(0.2998));
        assertThat(report.parameters().get("v").typical().value()).isCloseTo(31.475, within(1.3838));
        assertThat(typical(report, 70)).isCloseTo(2.77, within(0.1));
        assertThat(report.effects().get(0).coefficient().value()).isCloseTo(0.008, within(0.0092));
        assertThat(fit.prior().error().learned().get("level").additive()).isCloseTo(0.743, within(0.0569));
        assertThat(variance(report, "ka")).isCloseTo(0.388, within(0.175));
        assertThat(variance(report, "v")).isCloseTo(0.015, within(0.009));
        assertThat(variance(report, "cl")).isCloseTo(0.070, within(0.034));
    }

    @Test
    void aCovariateThatTheModelLeavesOutIsFoundAndNoOther() {
        FittedPrior fit = Requests.prior(
                Requests.run(
                        SyntheticVancomycin.MODEL,
                        SyntheticVancomycin.COVARIATE.cohort(1, 60),
                        Requests.normal(NormalSettings.USUAL, 1)),
                Method.NORMAL);
        var predictor = new Predictor(SyntheticVancomycin.MODEL, fit.prior());
        Function<Map<String, Double>, Prediction> given = covariates -> predictor.predict(
                new Subject("p", null, new Course(covariates, List.of(), List.of()), List.of()),
                Map.of(),
                List.of(),
                Workers.of(1));

        assertThat(fit.normal().effects()).singleElement().satisfies(effect -> {
            assertThat(List.of(effect.parameter(), effect.covariate())).containsExactly("cl", "crcl");
            assertThat(effect.coefficient().value()).isCloseTo(1, within(0.2));
        });
        assertThat(given.apply(Map.of("crcl", 40.0)).parameters().get("cl").p50())
                .isCloseTo(2, withinPercentage(15));
        assertThat(given.apply(Map.of("crcl", 2.0)).warnings())
                .anyMatch(warning -> warning.is(WarningCode.COVARIATE_BEYOND_COHORT));
        DoubleFunction<List<Warning>> fallingTo = later -> predictor
                .predict(
                        new Subject(
                                "p",
                                null,
                                new Course(
                                        Map.of("crcl", 80.0),
                                        List.of(new CovariateChange(24, "crcl", later)),
                                        List.of()),
                                List.of()),
                        Map.of(),
                        List.of(),
                        Workers.of(1))
                .warnings();
        assertThat(fallingTo.apply(40)).anyMatch(warning -> warning.is(WarningCode.COVARIATE_CHANGE_IGNORED));
        assertThat(fallingTo.apply(78)).noneMatch(warning -> warning.is(WarningCode.COVARIATE_CHANGE_IGNORED));
        assertThat(given.apply(Map.of()).warnings()).anyMatch(warning -> warning.is(WarningCode.COVARIATE_MISSING));
    }
}
