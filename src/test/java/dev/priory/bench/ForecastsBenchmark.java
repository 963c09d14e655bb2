package dev.priory.bench;

import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.smooth.NormalSettings;
import dev.priory.testing.Forecasts;
import dev.priory.testing.ReferenceCohorts;
import dev.priory.testing.Requests;
import dev.priory.testing.SyntheticVancomycin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Sets {@code {}} against NORMAL without covariates, on patients whom neither saw. The arguments are the first seed, and
 * then the cohorts to run.
 */
public final class ForecastsBenchmark {
    private static final int FOLDS = 5;
    private static final int SYNTHETIC_COHORTS = 3;

    private final long seed;
    private final List<String> wanted;

    /** Our forecasts and the peer's. */
    private record Pair(Forecasts ours, Forecasts peer) {
        Pair() {
            this(new Forecasts(), new Forecasts());
        }

        void print(String name) {
            System.out.printf(
                    Locale.ROOT,
                    "%-26s error %.3f against %.3f, ratio %.3f; 90%% bands cover %.3f against %.3f%n",
                    name,
                    ours.error(),
                    peer.error(),
                    ours.error() / peer.error(),
                    ours.coverage(),
                    peer.coverage());
        }
    }

    private ForecastsBenchmark(long seed, List<String> wanted) {
        this.seed = seed;
        this.wanted = wanted;
    }

    public static void main(String[] arguments) {
        var benchmark = new ForecastsBenchmark(
                arguments.length > 0 ? Long.parseLong(arguments[0]) : 201,
                Arrays.stream(arguments).skip(1).toList());
        Arrays.stream(SyntheticVancomycin.values()).forEach(benchmark::synthetic);
        benchmark.wild();
        Stream.of(
                        ReferenceCohorts.phenobarbital(),
                        ReferenceCohorts.rifapentine(),
                        ReferenceCohorts.warfarin(),
                        ReferenceCohorts.remifentanil())
                .forEach(benchmark::real);
    }

    private void synthetic(SyntheticVancomycin kind) {
        String name = kind.name().toLowerCase(Locale.ROOT);
        if (skips(name)) {
            return;
        }
        var next = new Pair();
        var ideal = new Forecasts();
        for (long cohort = seed; cohort < seed + SYNTHETIC_COHORTS; cohort++) {
            List<Subject> training = kind.cohort(cohort, 100);
            List<SyntheticVancomycin.Drawn> fresh = kind.draw(-cohort, 100);
            next.ours().nextTrueLevels(ours(SyntheticVancomycin.MODEL, training), fresh);
            next.peer().nextTrueLevels(peer(SyntheticVancomycin.MODEL, training), fresh);
            ideal.nextTrueLevels(new Predictor(SyntheticVancomycin.MODEL, kind.truePrior()), fresh);
        }
        next.print(name);
        new Pair(ideal, next.peer()).print("  under the true prior");
    }

    /** The peer knows the true population, and has Student's t errors. */
    private void wild() {
        if (skips("wild")) {
            return;
        }
        var ours = new Forecasts();
        var squares = new DoubleSummaryStatistics();
        for (long cohort = seed; cohort < seed + SYNTHETIC_COHORTS; cohort++) {
            List<SyntheticVancomycin.Drawn> fresh = SyntheticVancomycin.LOG_NORMAL.draw(-cohort, 100, 0.03);
            ours.nextTrueLevels(
                    ours(
                            SyntheticVancomycin.MODEL,
                            SyntheticVancomycin.LOG_NORMAL.draw(cohort, 100, 0.03).stream()
                                    .map(SyntheticVancomycin.Drawn::subject)
                                    .toList()),
                    fresh);
            fresh.forEach(patient -> addStudentErrors(patient, squares));
        }
        double peer = Math.sqrt(squares.getAverage());
        System.out.printf(
                Locale.ROOT,
                "%-26s error %.3f against %.3f, ratio %.3f%n",
                "3% wild",
                ours.error(),
                peer,
                ours.error() / peer);
    }

    /** By plain importance sampling on the closed form, with 4 degrees of freedom. */
    private static void addStudentErrors(SyntheticVancomycin.Drawn patient, DoubleSummaryStatistics squares) {
        double[][] points = SyntheticVancomycin.LOG_NORMAL
                .truePrior()
                .points(SyntheticVancomycin.MODEL.space())
                .nodes();
        double[] weights = Vectors.filled(points.length, 1);
        List<Measurement> levels = patient.subject().measurements();
        for (int i = 0; i < levels.size(); i++) {
            Measurement reading = levels.get(i);
            double[] predicted = Arrays.stream(points)
                    .mapToDouble(point -> SyntheticVancomycin.level(
                            point, patient.subject().course().doses().get(0), reading.time()))
                    .toArray();
            if (i > 0) {
                squares.accept(Math.pow(
                        Vectors.dot(Vectors.normalised(weights), predicted)
                                - patient.trueLevels().get(i),
                        2));
            }
            for (int k = 0; k < weights.length; k++) {
                double sd = Math.hypot(1, 0.12 * predicted[k]);
                weights[k] *= Math.pow(1 + Math.pow((reading.value() - predicted[k]) / sd, 2) / 4, -2.5) / sd;
            }
        }
    }

    private void real(ReferenceCohorts.Named cohort) {
        if (skips(cohort.name())) {
            return;
        }
        var shuffled = new ArrayList<>(cohort.subjects());
        Collections.shuffle(shuffled, new Random(seed));
        boolean rich =
                shuffled.stream().allMatch(patient -> patient.measurements().size() > 10);
        var next = new Pair();
        var three = new Pair();
        for (int fold = 0; fold < FOLDS; fold++) {
            List<Subject> heldOut =
                    shuffled.subList(fold * shuffled.size() / FOLDS, (fold + 1) * shuffled.size() / FOLDS);
            List<Subject> training = shuffled.stream()
                    .filter(patient -> !heldOut.contains(patient))
                    .toList();
            Predictor ours = ours(cohort.model(), training);
            Predictor peer = peer(cohort.model(), training);
            next.ours().nextLevels(ours, heldOut);
            next.peer().nextLevels(peer, heldOut);
            if (rich) {
                three.ours().fromFew(ours, heldOut, 3);
                three.peer().fromFew(peer, heldOut, 3);
            }
        }
        next.print(cohort.name());
        if (rich) {
            three.print(cohort.name() + ", three shown");
        }
    }

    private boolean skips(String name) {
        return !wanted.isEmpty() && !wanted.contains(name);
    }

    private Predictor ours(Model model, List<Subject> training) {
        return new Predictor(
                model,
                Requests.run(model, training, EstimationSettings.defaults(seed))
                        .recommended()
                        .prior());
    }

    private Predictor peer(Model model, List<Subject> training) {
        EstimationSettings settings = Requests.normal(
                new NormalSettings(
                        NormalSettings.USUAL.shrinkage(),
                        false,
                        List.of(),
                        new ErrorSettings(null, false, false, false)),
                seed);
        return new Predictor(
                model,
                Requests.prior(Requests.run(model, training, settings), Method.NORMAL)
                        .prior());
    }
}
