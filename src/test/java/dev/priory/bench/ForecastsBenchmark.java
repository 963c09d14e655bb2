package dev.priory.bench;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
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
                arguments.length > 0 ? Long.parseLong(arguments[0]) : 101,
                Arrays.stream(arguments).skip(1).toList());
        Arrays.stream(SyntheticVancomycin.values()).forEach(benchmark::synthetic);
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
        EstimationSettings settings =
                Requests.normal(new NormalSettings(NormalSettings.USUAL.shrinkage(), false, List.of(), null), seed);
        return new Predictor(
                model,
                Requests.prior(Requests.run(model, training, settings), Method.NORMAL)
                        .prior());
    }
}
