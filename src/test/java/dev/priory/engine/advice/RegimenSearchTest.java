package dev.priory.engine.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.advice.RegimenRanking.Regimen;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Warning;
import dev.priory.testing.Boluses;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegimenSearchTest {
    private static final Subject PATIENT = new Subject(
            "p", null, Course.of(List.of(Dose.bolus(0, "iv", 500))), List.of(Measurement.of(6, "level", 8)));
    private static final String TROUGH = "trough(level, lastDose, courseEnd) >= 4";
    private static final String PEAK = "peak(level, firstDose, courseEnd) <= 24";
    private static final RegimenSearch.Grid GRID = new RegimenSearch.Grid(
            Stream.of(6, 8, 12, 24)
                    .map(interval -> new Dose(12, "iv", 0, 0, 48 / interval, interval))
                    .toList(),
            IntStream.rangeClosed(1, 25).mapToDouble(i -> 30 * i).toArray());

    private final SplittableRandom random = new SplittableRandom(3);
    private final double[][] nodes = Stream.generate(
                    () -> new double[] {random.nextDouble(0.04, 0.16), random.nextDouble(20, 60)})
            .limit(600)
            .toArray(double[][]::new);
    private final Predictor predictor = new Predictor(
            Boluses.MODEL,
            new DiscretePrior(nodes, Vectors.filled(600, 1.0 / 600), 0, 1, ErrorLaw.STATED, null, List.of()));

    private static RegimenRanking search(Predictor predictor, Subject patient, String success, double wanted) {
        var trial = RegimenTrial.of(Boluses.MODEL, new RegimenTrial.Goal(Map.of(), success, PEAK));
        return RegimenSearch.run(predictor, patient, trial, GRID, wanted, Workers.allCores());
    }

    /** The chances of success and of too high a peak, from sums of exponentials and Bayes' rule. */
    private double[] exact(double amount, double interval) {
        double[] sums = new double[3];
        for (double[] node : nodes) {
            double weight = Math.exp(-0.5 * Math.pow((Math.log(500 / node[1] / 8) - 6 * node[0]) / 0.15, 2));
            double level = 500 / node[1] * Math.exp(-12 * node[0]);
            double peak = 0;
            for (int dose = 0; dose < 48 / interval; dose++) {
                peak = Math.max(peak, level + amount / node[1]);
                level = (level + amount / node[1]) * Math.exp(-interval * node[0]);
            }
            sums[0] += level >= 4 && peak <= 24 ? weight : 0;
            sums[1] += peak > 24 ? weight : 0;
            sums[2] += weight;
        }
        return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
    }

    @Test
    void ratesAndTheSmallestDoseAreThoseOfAnExhaustiveSearch() {
        RegimenRanking ranking = search(predictor, PATIENT, TROUGH, 0.9);

        assertThat(ranking.regimens()).hasSize(100);
        for (Regimen regimen : ranking.regimens()) {
            double[] exact = exact(regimen.amount(), regimen.interval());
            assertThat(regimen.successRate()).isCloseTo(exact[0], within(1e-9));
            assertThat(regimen.unsafeRate()).isCloseTo(exact[1], within(1e-9));
        }
        assertThat(ranking.regimens())
                .isSortedAccordingTo(Comparator.comparing(r -> -Math.round(1e9 * r.successRate())));
        List<Regimen> reaching = ranking.regimens().stream()
                .filter(regimen -> exact(regimen.amount(), regimen.interval())[0] >= 0.9)
                .toList();
        assertThat(reaching).hasSizeGreaterThan(3).contains(ranking.smallest());
        assertThat(reaching)
                .allMatch(r -> r.amount() / r.interval()
                        >= ranking.smallest().amount() / ranking.smallest().interval());
        assertThat(exact(750, ranking.smallest().interval())[0])
                .as("the largest dose fails, so success is not monotone")
                .isLessThan(0.1);
        assertThat(ranking.warnings()).isEmpty();
    }

    @Test
    void noneIsSmallestWhereNoneReachesTheWantedRate() {
        RegimenRanking ranking = search(predictor, PATIENT, TROUGH.replace("4", "12"), 0.9);

        assertThat(ranking.smallest()).isNull();
        assertThat(ranking.regimens().get(0).successRate()).isBetween(0.05, 0.9);
    }

    @Test
    void ratesAndIntervalsAreThoseOfAPrediction() {
        var estimated = new Predictor(
                Boluses.MODEL,
                Requests.prior(
                                Requests.run(
                                        Boluses.MODEL,
                                        Boluses.cohort(1, 25),
                                        Requests.settings(NodeStrategy.SOBOL, 512, Method.NPMLE)),
                                Method.NPMLE)
                        .prior());
        RegimenRanking ranking = search(estimated, PATIENT, TROUGH, 0.9);

        for (int place = 0; place < 100; place += 7) {
            Regimen regimen = ranking.regimens().get(place);
            Prediction prediction = estimated.predict(
                    PATIENT,
                    Map.of("it", Boluses.MODEL.treatment("it", regimen.treatment())),
                    List.of(),
                    Workers.of(1));
            Prediction.SuccessRate rate = prediction.treatments().get("it");
            assertThat(new double[] {regimen.successRate(), regimen.low(), regimen.high()})
                    .containsExactly(new double[] {rate.successRate(), rate.low(), rate.high()}, within(1e-9));
            assertThat(ranking.warnings()).containsAll(prediction.warnings());
        }
        assertThat(ranking.regimens()).anyMatch(regimen -> regimen.high() - regimen.low() > 0.1);
        assertThat(ranking.warnings()).extracting(Warning::code).contains("FEW_EFFECTIVE_NODES");
    }

    @Test
    void aPredictionWarnsWhereItsTreatmentComesOnTopOfOwnDoses() {
        var dosed =
                new Subject("p", null, Course.of(List.of(new Dose(0, "iv", 500, 0, 3, 12))), PATIENT.measurements());
        String treatment = "{doses: [{time: %d, input: iv, amount: 100}], success: 'at(level, 30) > 4'}";
        var treatments = Map.of(
                "doubled", Models.treatment(Boluses.MODEL, treatment.formatted(24)),
                "later", Models.treatment(Boluses.MODEL, treatment.formatted(25)));

        assertThat(predictor
                        .predict(dosed, treatments, List.of(), Workers.of(1))
                        .warnings())
                .singleElement()
                .satisfies(warning -> {
                    assertThat(warning.code()).isEqualTo("OWN_DOSES_CONTINUE");
                    assertThat(warning.message()).contains("'doubled'", "until 24");
                });
    }

    @Test
    void doubtfulSearchesSaySoOnce() {
        var dosed = new Subject(
                "p",
                null,
                Course.of(List.of(new Dose(0, "iv", 200, 0, 2, 12))),
                List.of(Measurement.of(18, "level", 4)));

        assertThat(search(predictor, dosed, "at(level, courseEnd) > 0", 0.5).warnings())
                .extracting(Warning::code)
                .containsExactly("TREATMENT_IN_THE_PAST", "OWN_DOSES_CONTINUE", "SMALLEST_AT_EDGE");
        RegimenRanking undefined = search(predictor, PATIENT, "sqrt(12 - doseInterval - ke) > 9", 0.5);
        assertThat(undefined.regimens()).hasSize(50).allMatch(regimen -> regimen.interval() < 12);
        assertThat(undefined.warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo("NO_SUCCESS_RATE");
            assertThat(warning.message()).contains("49 more");
        });
    }
}
