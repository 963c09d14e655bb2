package dev.priory.engine.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.fit.NodePlacement;
import dev.priory.engine.fit.Plan;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Boluses;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Rifapentine;
import dev.priory.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class AdaptiveNodesTest {
    @Test
    void rifapentineEndsFarBelowPmetricsWithEveryOptimumCertified() {
        List<Subject> cohort = Rifapentine.cohort();

        EstimationResult result = Requests.run(
                Models.of(Models.ORAL),
                cohort,
                Requests.settings(null, null, Method.NPMLE, Method.MPLE, Method.DS_MLE, Method.EARLY_STOPPED));

        FittedPrior npmle = Requests.prior(result, Method.NPMLE);
        assertThat(-2 * npmle.logLikelihood()).isBetween(430.0, 437.0);
        assertThat(npmle.logLikelihood())
                .isCloseTo(
                        closedForm(cohort, Requests.nodes(npmle), (subject, x, m) -> {
                            double level = subject.course().doses().stream()
                                    .mapToDouble(dose -> {
                                        double t = Math.max(0, m.time() - dose.time() - x[3]);
                                        return dose.amount()
                                                / x[2]
                                                * x[0]
                                                / (x[0] - x[1])
                                                * (Math.exp(-x[1] * t) - Math.exp(-x[0] * t));
                                    })
                                    .sum();
                            return normal(m.value(), level, 0.131516 * m.value());
                        }),
                        within(1e-8));
        for (Method method : List.of(Method.NPMLE, Method.MPLE, Method.DS_MLE)) {
            assertThat(Requests.prior(result, method).optimalityGap()).isLessThanOrEqualTo(1e-6);
            assertThat(Requests.prior(result, method).stop()).isEqualTo(FittedPrior.Stop.CONVERGED);
        }
        assertThat(npmle.recommended()).as("the NPMLE overfits 20 patients").isFalse();
        assertThat(npmle.warnings()).extracting(Warning::code).contains("POOR_COVERAGE");
        assertThat(result.recommended().validation().coverage90()).isBetween(0.85, 0.95);
    }

    /** With errors of 0.1%, patients share no node, so each must get one at their own least-squares fit. */
    @ParameterizedTest
    @ValueSource(strings = {"body", "max(body, -1)"})
    void narrowLikelihoodsAndTinyValuesGetTheirTrueOptimum(String body) {
        Model model = Models.of(Boluses.YAML
                .replace("sd: 0.15", "sd: 0.001")
                .replace("rate: -ke * body", "rate: '-ke * " + body + "'"));
        List<Subject> cohort = Boluses.draw(3, 12, 0.001, 1, 20, 60, 110).stream()
                .map(Boluses.Drawn::subject)
                .toList();
        assertThat(cohort.stream()
                        .flatMap(s -> s.measurements().stream())
                        .mapToDouble(Measurement::value)
                        .min()
                        .orElseThrow())
                .isLessThan(1e-8);

        FittedPrior npmle = Requests.prior(
                Requests.run(model, cohort, Requests.settings(NodeStrategy.ADAPTIVE, 512, Method.NPMLE)), Method.NPMLE);

        Density density = (subject, x, m) ->
                normal(Math.log(m.value()), Math.log(500 / x[1]) - x[0] * m.time(), 0.001) - Math.log(m.value());
        double[][] fits = cohort.stream()
                .map(subject -> {
                    var line = new SimpleRegression();
                    subject.measurements().forEach(m -> line.addData(m.time(), Math.log(m.value())));
                    return new double[] {-line.getSlope(), 500 / Math.exp(line.getIntercept())};
                })
                .toArray(double[][]::new);
        double optimum = closedForm(
                cohort,
                new DiscretePrior(fits, Vectors.filled(12, 1 / 12.0), 0, 1, ErrorLaw.STATED, null, List.of()),
                density);
        assertThat(npmle.logLikelihood()).isCloseTo(optimum, within(0.01));
        assertThat(closedForm(cohort, Requests.nodes(npmle), density)).isCloseTo(optimum, within(0.01));
    }

    @Test
    void aFoldsNodesDoNotDependOnItsHeldOutPatients() {
        List<Subject> subjects = Boluses.draw(5, 15, 0.02, 1, 6, 18).stream()
                .map(Boluses.Drawn::subject)
                .toList();
        Model model = Models.of(Boluses.YAML.replace("sd: 0.15", "sd: 0.02"));
        var cohort = new Cohort(model, subjects);
        Split fold = Split.folds(cohort, 1).get(2);
        List<Subject> changed = IntStream.range(0, 15)
                .mapToObj(row -> {
                    Subject s = cohort.subject(row);
                    return fold.holdsOut(row)
                            ? new Subject(
                                    s.id(),
                                    null,
                                    s.course(),
                                    s.measurements().stream()
                                            .map(m -> Measurement.of(m.time(), "level", 2 * m.value()))
                                            .toList())
                            : s;
                })
                .toList();

        List<double[][]> visible = Stream.of(subjects, changed)
                .map(patients -> {
                    Study study = NodePlacement.study(
                            new Cohort(model, patients),
                            Plan.of(Requests.settings(NodeStrategy.ADAPTIVE, 256), new Cohort(model, patients)),
                            Map.of(),
                            Workers.allCores(),
                            Progress.NONE);
                    return Vectors.select(
                            study.plan().nodes(), Vectors.positive(study.plan().startWithSpikes(fold)));
                })
                .toList();

        assertThat(visible.get(0).length).isGreaterThan(256);
        assertThat(visible.get(1)).isDeepEqualTo(visible.get(0));
    }

    /** 480 values pin an sd to about 3%; the nodes absorb some of the noise, which lowers it by up to 8%. */
    @ParameterizedTest
    @EnumSource(names = {"ADAPTIVE", "SOBOL"})
    void theErrorScaleFindsAnErrorTwiceTheModels(NodeStrategy strategy) {
        List<Subject> cohort = Boluses.draw(7, 40, 0.3, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 21, 24).stream()
                .map(Boluses.Drawn::subject)
                .toList();

        EstimationResult result = Requests.run(
                Boluses.MODEL,
                cohort,
                new EstimationSettings(List.of(Method.NPMLE), strategy, 2048, null, null, null, false, true, 1));

        DiscretePrior prior = Requests.nodes(Requests.prior(result, Method.NPMLE));
        assertThat(prior.error().scale()).isCloseTo(1.92, within(0.2));
        assertThat(Estimator.logLikelihood(Boluses.MODEL, prior, cohort, Workers.of(1)))
                .isCloseTo(Requests.prior(result, Method.NPMLE).logLikelihood(), within(1e-8));
    }

    private interface Density {
        double log(Subject subject, double[] node, Measurement measurement);
    }

    private static double normal(double value, double mean, double sd) {
        return -0.5 * Math.pow((value - mean) / sd, 2) - Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    private static double closedForm(List<Subject> cohort, DiscretePrior prior, Density density) {
        return cohort.stream()
                .mapToDouble(subject -> Math.log(Arrays.stream(Vectors.positive(prior.weights()))
                        .mapToDouble(k -> prior.weights()[k]
                                * Math.exp(subject.measurements().stream()
                                        .mapToDouble(m -> density.log(subject, prior.nodes()[k], m))
                                        .sum()))
                        .sum()))
                .sum();
    }
}
