package dev.priory.engine.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.distribution.Coordinates;
import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.fit.SmoothSettings;
import dev.priory.engine.mcmc.Chains;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Boluses;
import dev.priory.testing.Cycles;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

@Slow
class PosteriorSamplerTest {
    private static final Workers ONE = Workers.of(1);

    /** The precision is I + 100 (1, 1, 0)(1, 1, 0)' + 4 (0, 1, -1)(0, 1, -1)', so a and b correlate at -0.99. */
    @Test
    void recoversACorrelatedGaussian() {
        Model model = Models.of("""
                parameters:
                  a: {prior: {distribution: normal, mean: 0, sd: 1}}
                  b: {prior: {distribution: normal, mean: 0, sd: 1}}
                  c: {prior: {distribution: normal, mean: 0, sd: 1}}
                observables: {sum: {value: a + b, error: {sd: 0.1}}, difference: {value: b - c, error: {sd: 0.5}}}
                """);
        var subject = new Subject(
                "p", null, Course.NONE, List.of(Measurement.of(0, "sum", 2), Measurement.of(0, "difference", -1)));
        var covariance = MatrixUtils.inverse(
                MatrixUtils.createRealMatrix(new double[][] {{101, 100, 0}, {100, 105, -4}, {0, -4, 5}}));
        double[] mean = covariance.operate(new double[] {200, 196, 4});

        PatientSamples samples = new PosteriorSampler(model, 1).sample(subject, new SamplingPlan(16_000, 2_000), ONE);

        // Some 1,500 nearly independent draws with sds of about 0.6: four standard errors are 0.06.
        for (int i = 0; i < 3; i++) {
            int column = i;
            assertThat(Arrays.stream(samples.nodes())
                            .mapToDouble(node -> node[column])
                            .average()
                            .orElseThrow())
                    .isCloseTo(mean[i], within(0.06));
            assertThat(new Covariance(samples.nodes()).getCovarianceMatrix().getRow(i))
                    .containsExactly(covariance.getRow(i), within(0.06));
        }
        assertThat(samples.diagnostics().converged()).isTrue();
        assertThat(samples.diagnostics().acceptance()).isBetween(0.25, 0.4);
    }

    /**
     * Simulation-based calibration (Talts et al. 2018): the truth's rank among the draws is uniform. There is one
     * parameter for each kind of bound, and the false-alarm rate is 0.001 for each.
     */
    @Test
    void theTruthHasAUniformRankAmongTheDraws() {
        Model model = Models.of("""
                parameters:
                  a: {prior: {distribution: uniform, min: 0, max: 2}}
                  k: {prior: {distribution: log-uniform, min: 0.1, max: 3}}
                  b: {prior: {distribution: normal, mean: 0, sd: 0.5, min: 0}}
                observables: {y: {value: a * exp(-k * t) + b, error: {sd: 0.1 + 0.1 * predicted}}}
                """);
        var sampler = new PosteriorSampler(model, 1);

        List<int[]> ranks = Workers.allCores().map(400, trial -> {
            SplittableRandom random = Streams.of(trial, "calibration");
            double[] x = model.space().fromUnitCube(random.doubles(3).toArray());
            List<Measurement> values = DoubleStream.of(0.2, 1, 4)
                    .mapToObj(t -> {
                        double y = x[0] * Math.exp(-x[1] * t) + x[2];
                        return Measurement.of(t, "y", y + (0.1 + 0.1 * y) * Streams.normal(random));
                    })
                    .toList();
            var subject = new Subject("p" + trial, null, Course.NONE, values);
            Chains chains = sampler.start(subject, ONE);
            sampler.advance(subject, chains, 600, ONE);
            List<double[]> draws = Arrays.stream(chains.points())
                    .limit(7)
                    .map(chain -> new Coordinates(model.space()).toNode(chain[chain.length - 1]))
                    .toList();
            return IntStream.range(0, 3)
                    .map(i ->
                            (int) draws.stream().filter(draw -> draw[i] < x[i]).count())
                    .toArray();
        });

        for (int i = 0; i < 3; i++) {
            long[] counts = new long[8];
            for (int[] rank : ranks) {
                counts[rank[i]]++;
            }
            assertThat(new ChiSquareTest().chiSquareTest(Vectors.filled(8, 50), counts))
                    .as(Arrays.toString(counts))
                    .isGreaterThan(0.001);
        }
    }

    @Test
    void chainsThatWereStoredAndContinuedEqualUnbrokenOnes() {
        Subject subject = Boluses.cohort(1, 1).get(0);
        var sampler = new PosteriorSampler(Boluses.MODEL, 1);
        Chains unbroken = sampler.start(subject, ONE);
        byte[] stored = unbroken.encode();
        sampler.advance(subject, unbroken, 1_500, ONE);

        for (int steps : new int[] {1, 100, 517, 1_500}) {
            Chains chains = Chains.decode(stored).orElseThrow();
            new PosteriorSampler(Boluses.MODEL, 1).advance(subject, chains, steps, ONE);
            stored = chains.encode();
        }

        assertThat(stored).isEqualTo(unbroken.encode());
        assertThat(unbroken.points()[0].length * unbroken.thinning())
                .as("the latter half is kept")
                .isBetween(746, 754);
    }

    @Test
    void theFingerprintFollowsTheDataAndNotTheirOrder() {
        Subject subject = Boluses.cohort(1, 1).get(0);
        List<Measurement> values = subject.measurements();
        var sampler = new PosteriorSampler(Boluses.MODEL, 1);

        assertThat(sampler.fingerprint(subject))
                .isEqualTo(sampler.fingerprint(new Subject(
                        subject.id(), "other", subject.course(), List.of(values.get(2), values.get(0), values.get(1)))))
                .isNotEqualTo(
                        sampler.fingerprint(new Subject(subject.id(), null, subject.course(), values.subList(0, 2))))
                .isNotEqualTo(new PosteriorSampler(Boluses.MODEL, 2).fingerprint(subject));
    }

    @Test
    void aSmallCutOfTheRealCyclesGivesAllPriorsAndSaysThatItHasNotConverged() {
        Model model = Models.bundled("gyncycle");
        List<Subject> women = Cycles.cohort();
        assertThat(Estimator.sampling(model, women, EstimationSettings.defaults(1)))
                .hasValueSatisfying(plan -> assertThat(plan.nodesPerPatient()).isEqualTo(100));

        EstimationResult result = Requests.run(
                model,
                women.subList(0, 4),
                new EstimationSettings(null, null, null, 200, null, null, null, false, false, 1, SmoothSettings.USUAL));

        assertThat(result.priors())
                .extracting(FittedPrior::method)
                .contains(Method.NON_INFORMATIVE, Method.NPMLE, Method.MPLE, Method.DS_MLE);
        FittedPrior pooled = Requests.prior(result, Method.EARLY_STOPPED);
        assertThat(pooled.logLikelihood())
                .isGreaterThan(Requests.prior(result, Method.NON_INFORMATIVE).logLikelihood() + 200);
        assertThat(pooled.heldOut().logLikelihood())
                .as("a woman's own nodes are held out with her")
                .isLessThan(pooled.logLikelihood() - 100);
        Subject next = women.get(4);
        Prediction prediction = new Predictor(model, pooled.prior())
                .predict(
                        new Subject(
                                "new", null, Course.NONE, next.measurements().subList(0, 8)),
                        model.treatments(),
                        List.of(15.0),
                        Workers.allCores());
        assertThat(prediction.warnings()).extracting(Warning::code).contains("CHAINS_NOT_CONVERGED");
        assertThat(prediction.treatments()).hasSize(3);
        assertThat(prediction.treatments().get("cetrorelix-1000").priorRate())
                .isGreaterThan(prediction.treatments().get("cetrorelix-250").priorRate());
    }
}
