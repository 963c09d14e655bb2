package dev.priory.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.demo.SpringErrors;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Baseline;
import dev.priory.engine.methods.DsMleMethod;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.MpleMethod;
import dev.priory.engine.methods.NodeBasis;
import dev.priory.engine.methods.NpmleMethod;
import dev.priory.engine.methods.PriorMethod;
import dev.priory.engine.methods.SmoothedData;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.Progress;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import dev.priory.testing.Springs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@Slow
class PaperExamplesTest {
    /**
     * The means are those of an independent trial on 100 other cohorts. MPLE's is as large as the baseline's, so only its
     * spread shows that it did something. {@code PaperObjectiveTest} shows that it did the right thing.
     */
    @Test
    void theErrorsOverAHundredCohortsOfSpringsAreThoseOfThePapersSettings() {
        Map<Method, Double> expected =
                Map.of(Method.NON_INFORMATIVE, 0.117, Method.NPMLE, 0.129, Method.DS_MLE, 0.102, Method.MPLE, 0.115);
        Workers one = Workers.of(1);

        List<Map<Method, Double>> errors = Workers.allCores().map(100, seed -> {
            List<Subject> springs = Springs.cohort(seed);
            var cohort = new Cohort(Springs.MODEL, springs);
            var settings = new EstimationSettings(
                    null, NodeStrategy.GRID, 200, 500, 49.0, SmoothedData.silverman(cohort), false, false, seed);
            Study study = NodePlacement.study(cohort, Plan.of(settings, cohort), Map.of(), one, Progress.NONE);
            var basis = new NodeBasis(study, one);
            Map<Method, PriorMethod> methods = Map.of(
                    Method.NON_INFORMATIVE,
                    new Baseline(basis),
                    Method.NPMLE,
                    new NpmleMethod(basis, 500),
                    Method.DS_MLE,
                    new DsMleMethod(basis, settings.bandwidth(), 500),
                    Method.MPLE,
                    new MpleMethod(basis, 49.0, 500));
            return expected.keySet().stream()
                    .collect(Collectors.toMap(
                            method -> method,
                            method -> Springs.error(
                                    springs,
                                    study.plan().nodes(),
                                    methods.get(method)
                                            .tunings()
                                            .get(0)
                                            .solver()
                                            .get()
                                            .fit(Split.whole(cohort), null, 0, one)
                                            .weights())));
        });

        assertThat(SpringErrors.ALL).allSatisfy(shown -> {
            Method method = Method.valueOf(shown.method());
            double[] sorted =
                    errors.stream().mapToDouble(e -> e.get(method)).sorted().toArray();
            double mean = Arrays.stream(sorted).average().orElseThrow();
            assertThat(mean).isCloseTo(expected.get(method), within(0.01));
            // The demo prints three decimals.
            assertThat(new double[] {sorted[5], mean, sorted[94]})
                    .containsExactly(new double[] {shown.low(), shown.mean(), shown.high()}, within(0.001));
        });
    }

    /** Over 100 cohorts the error has a mean of 0.102 and an sd of 0.005, so the mean of five is within 0.01 of that. */
    @Test
    void theDefaultRequestBeatsTheBaselineOnSprings() {
        double mean = IntStream.rangeClosed(9, 13)
                .mapToDouble(seed -> {
                    PopulationPrior served = Requests.run(
                                    Springs.MODEL, Springs.cohort(seed), EstimationSettings.defaults(seed))
                            .recommended()
                            .prior();
                    return Springs.error(Springs.cohort(seed), served);
                })
                .average()
                .orElseThrow();

        assertThat(mean).isCloseTo(0.102, within(0.01));
    }

    @Test
    void theReferencePriorForTwoMeasurementsIsRoughAndCarriesMoreInformation() {
        var spring = new Subject(
                "s", null, Course.NONE, List.of(Measurement.of(1, "position", 0), Measurement.of(1.7, "position", 0)));

        EstimationResult result = Requests.run(
                Springs.MODEL, List.of(spring), Requests.settings(NodeStrategy.GRID, 200, Method.REFERENCE));

        FittedPrior reference = Requests.prior(result, Method.REFERENCE);
        FittedPrior uniform = Requests.prior(result, Method.NON_INFORMATIVE);
        assertThat(reference.optimalityGap()).isLessThanOrEqualTo(1e-6);
        assertThat(Vectors.max(Requests.nodes(reference).weights())).isGreaterThan(5.0 / 200);
        assertThat(information(Requests.nodes(reference))).isGreaterThan(information(Requests.nodes(uniform)) + 0.1);
        // The reported figures rest on 1,000 pseudo-measurements.
        assertThat(reference.information()).isCloseTo(information(Requests.nodes(reference)), within(0.1));
        assertThat(uniform.information()).isCloseTo(information(Requests.nodes(uniform)), within(0.1));
    }

    /** The entropy of the two readings, by quadrature on the closed form, minus that of their errors. */
    private static double information(DiscretePrior prior) {
        double step = 0.25;
        double entropy = 0;
        for (double a = -16; a <= 16; a += step) {
            for (double b = -16; b <= 16; b += step) {
                double density = 1e-300;
                for (int k : Vectors.positive(prior.weights())) {
                    double frequency = Math.sqrt(prior.nodes()[k][0] / 0.7);
                    density += prior.weights()[k]
                            * Math.exp(-(Math.pow(a + 10 * Math.cos(frequency), 2)
                                            + Math.pow(b + 10 * Math.cos(1.7 * frequency), 2))
                                    / 2)
                            / (2 * Math.PI);
                }
                entropy -= density * Math.log(density) * step * step;
            }
        }
        return entropy - Math.log(2 * Math.PI * Math.E);
    }
}
