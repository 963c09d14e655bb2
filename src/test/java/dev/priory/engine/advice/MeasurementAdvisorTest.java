package dev.priory.engine.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.advice.MeasurementAdvisor.Candidate;
import dev.priory.engine.advice.MeasurementAdvisor.Question;
import dev.priory.engine.advice.MeasurementRanking.RankedReading;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.SecondLook;
import dev.priory.testing.Slow;
import dev.priory.testing.Springs;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class MeasurementAdvisorTest {
    private static final Model MODEL = Models.of("""
            parameters: {k: {prior: {distribution: uniform, min: 0, max: 2}}}
            constants: {slowing: 1}
            states: {body: {initial: 0, rate: -k * body / slowing}}
            inputs: {iv: {state: body}}
            observables:
              plain: {value: body, error: {sd: 0.5}}
              mixed: {value: body, error: {sd: 0.02 + 0.2 * predicted}}
              share: {value: body, error: {sd: 0.1 * observed}}
              logged: {value: body, error: {sd: 0.3, scale: log}}
              partial: {value: sqrt(k - t / 10), error: {sd: 0.1}}
            treatments:
              more:
                doses: [{time: 3, input: iv, amount: 20}]
                set: {slowing: 2}
                success: k > 0.405 and k < 0.705
            """);
    private static final NormalDistribution NORMAL = new NormalDistribution();
    private static final double[] K =
            IntStream.range(0, 120).mapToDouble(i -> 0.1 + 0.01 * i).toArray();
    private static final Subject PATIENT = new Subject(
            "p", null, Course.of(List.of(Dose.bolus(0, "iv", 10))), List.of(Measurement.of(0.25, "plain", 8.7)));
    private static final double NONE = Double.POSITIVE_INFINITY;

    private static MeasurementRanking rank(double temperature, double scale, boolean under, Candidate... candidates) {
        double[][] nodes = Arrays.stream(K).mapToObj(k -> new double[] {k}).toArray(double[][]::new);
        var prior = new DiscretePrior(
                nodes, Vectors.filled(K.length, 1.0 / K.length), 0, temperature, new ErrorLaw(scale), null, List.of());
        var question = new Question("more", MODEL.treatments().get("more"), under, List.of(candidates));
        return MeasurementAdvisor.rank(new Predictor(MODEL, prior), PATIENT, question, Workers.allCores());
    }

    private static Candidate at(String observable, double time) {
        return new Candidate(new Site(observable, time), null, null, null);
    }

    private static double bits(Candidate candidate) {
        return rank(1, 1, false, candidate).readings().get(0).information();
    }

    private static double level(double k, double time) {
        return 10 * Math.exp(-k * time);
    }

    /** The sum of p(s, y) log2 (p(s, y) / p(s) p(y)), by the midpoint rule on one fine grid, and over the two tails. */
    private static double quadrature(
            double widening, DoubleUnaryOperator centre, DoubleUnaryOperator sd, double lower, double upper) {
        double[] weights = Vectors.normalised(Arrays.stream(K)
                .map(k -> NORMAL.density((level(k, 0.25) - 8.7) / (0.5 * widening)))
                .toArray());
        double[] centres = Arrays.stream(K).map(centre).toArray();
        double[] sds = Arrays.stream(K).map(k -> widening * sd.applyAsDouble(k)).toArray();
        double from = Math.max(lower, Arrays.stream(centres).min().orElseThrow() - 8 * Vectors.max(sds));
        double to = Math.min(upper, Vectors.max(centres) + 8 * Vectors.max(sds));
        int points = 8_000;
        double step = (to - from) / points;
        double[][] joint = new double[points + 2][2];
        double[] outcomes = new double[2];
        for (int k = 0; k < K.length; k++) {
            int s = K[k] > 0.405 && K[k] < 0.705 ? 1 : 0;
            outcomes[s] += weights[k];
            for (int i = 0; i < points; i++) {
                double z = (from + (i + 0.5) * step - centres[k]) / sds[k];
                joint[i][s] += weights[k] * step * Math.exp(-z * z / 2) / sds[k] / Math.sqrt(2 * Math.PI);
            }
            joint[points][s] += weights[k] * NORMAL.cumulativeProbability((from - centres[k]) / sds[k]);
            joint[points + 1][s] += weights[k] * NORMAL.cumulativeProbability((centres[k] - to) / sds[k]);
        }
        double nats = 0;
        for (double[] p : joint) {
            for (int s = 0; s < 2; s++) {
                nats += p[s] > 1e-200 ? p[s] * Math.log(p[s] / outcomes[s] / (p[0] + p[1])) : 0;
            }
        }
        return nats / Math.log(2);
    }

    private static void assertAgrees(double bits, double expected) {
        assertThat(expected).isGreaterThan(0.01);
        // The midpoint rule's own error at a limit is about 1e-7.
        assertThat(bits).isCloseTo(expected, within(1e-6));
    }

    @Test
    void eachKindOfErrorAgreesWithQuadrature() {
        DoubleUnaryOperator late = k -> level(k, 3);

        assertAgrees(bits(at("plain", 3)), quadrature(1, late, k -> 0.5, -NONE, NONE));
        assertAgrees(bits(at("mixed", 3)), quadrature(1, late, k -> 0.02 + 0.2 * level(k, 3), -NONE, NONE));
        assertAgrees(bits(at("share", 3)), quadrature(1, late, k -> 0.1 * level(k, 3), -NONE, NONE));
        assertAgrees(bits(at("logged", 3)), quadrature(1, k -> Math.log(level(k, 3)), k -> 0.3, -NONE, NONE));
    }

    @Test
    void temperatureAndErrorScaleWidenTheError() {
        assertAgrees(
                rank(4, 0.7, false, at("plain", 2)).readings().get(0).information(),
                quadrature(1.4, k -> level(k, 2), k -> 0.5, -NONE, NONE));
    }

    @Test
    void readingsBeyondALimitAreOneOutcome() {
        RankedReading censored = rank(1, 1, false, new Candidate(new Site("logged", 3), null, 2.0, 4.0))
                .readings()
                .get(0);

        assertAgrees(
                censored.information(), quadrature(1, k -> Math.log(level(k, 3)), k -> 0.3, Math.log(2), Math.log(4)));
        assertThat(censored.information()).isLessThan(bits(at("logged", 3)) - 0.1);
        assertThat(censored.censoredRate()).isBetween(0.5, 0.9);
        assertThat(bits(new Candidate(new Site("share", 100), null, 0.1, null))).isCloseTo(0, within(1e-7));
    }

    @Test
    void aNarrowErrorIsResolvedAndItsFewNodesAreNamed() {
        assertAgrees(
                bits(new Candidate(new Site("plain", 3), 0.02, null, null)),
                quadrature(1, k -> level(k, 3), k -> 0.02, -NONE, NONE));
        MeasurementRanking exact = rank(1, 1, false, new Candidate(new Site("plain", 3), 1e-9, null, null));

        assertThat(exact.readings().get(0).information()).isCloseTo(exact.entropy(), within(1e-7));
        assertThat(exact.readings().get(0).effectiveSampleSize()).isCloseTo(1, within(1e-6));
        assertThat(exact.warnings()).extracting(Warning::code).containsExactly("FEW_NODES_AFTER_READING");
    }

    @Test
    void aProportionalErrorIsResolvedOverManyDecades() {
        MeasurementRanking ranking =
                rank(1, 1, false, at("share", 200), at("share", 1), at("share", 0), at("logged", 0));

        // At time 200 neighbouring nodes differ by a factor of 7, and before the bolus all are 0.
        assertThat(ranking.readings().get(0).information()).isCloseTo(ranking.entropy(), within(1e-6));
        assertThat(ranking.readings().subList(2, 4)).allMatch(reading -> reading.information() < 1e-9);
        assertThat(ranking.warnings()).extracting(Warning::code).contains("NO_LOWER_LIMIT", "READING_IN_THE_PAST");
    }

    @Test
    void aReadingUnderTheTreatmentSeesItsDosesAndReplacements() {
        MeasurementRanking under = rank(1, 1, true, at("plain", 9));
        MeasurementRanking withheld = rank(1, 1, false, at("plain", 9));

        assertAgrees(
                under.readings().get(0).information(),
                quadrature(1, k -> level(k, 4.5) + 2 * level(k, 3), k -> 0.5, -NONE, NONE));
        assertThat(under.warnings()).extracting(Warning::code).containsExactly("FEW_NODES_AFTER_READING");
        assertThat(withheld.warnings()).extracting(Warning::code).containsExactly("TREATMENT_WITHHELD");
    }

    @Test
    void aReadingThatIsMostlyUndefinedIsLeftOut() {
        MeasurementRanking ranking = rank(1, 1, true, at("partial", 2), at("partial", 11));

        assertThat(ranking.readings()).extracting(RankedReading::time).containsExactly(2.0);
        assertThat(ranking.warnings()).extracting(Warning::code).contains("FAILED_SIMULATIONS");
    }

    /** Without any gain, three standard errors would be passed once in 700 seeds. */
    @Test
    @Slow
    void theAdvisedSecondMeasurementOfASpringBeatsARandomOne() {
        PopulationPrior prior = Requests.prior(
                        Requests.run(
                                Springs.MODEL,
                                Springs.cohort(1),
                                Requests.settings(NodeStrategy.GRID, 200, Method.EARLY_STOPPED)),
                        Method.EARLY_STOPPED)
                .prior();

        SummaryStatistics gain = SecondLook.statistics(SecondLook.of(prior, 1), SecondLook.Errors::gain);

        assertThat(gain.getMean()).isGreaterThan(3 * SecondLook.standardError(gain));
    }
}
