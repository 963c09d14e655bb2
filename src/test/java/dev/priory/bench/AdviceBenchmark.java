package dev.priory.bench;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.testing.Requests;
import dev.priory.testing.SecondLook;
import dev.priory.testing.Springs;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Brier scores of 300 new springs after a second measurement, under the prior that {@code {}} serves for each cohort. */
public final class AdviceBenchmark {
    private AdviceBenchmark() {}

    public static void main(String[] arguments) {
        int cohorts = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 5;
        var all = new ArrayList<SecondLook.Errors>();
        for (int seed = 1; seed <= cohorts; seed++) {
            PopulationPrior prior =
                    Requests.run(Springs.MODEL, Springs.cohort(seed), EstimationSettings.defaults(seed))
                            .priors()
                            .stream()
                            .filter(FittedPrior::recommended)
                            .findFirst()
                            .orElseThrow()
                            .prior();
            List<SecondLook.Errors> springs = SecondLook.of(prior, seed);
            report("cohort " + seed, springs);
            all.addAll(springs);
        }
        report("advice", all);
    }

    private static void report(String name, List<SecondLook.Errors> springs) {
        SummaryStatistics gain = SecondLook.statistics(springs, SecondLook.Errors::gain);
        System.out.printf(
                Locale.ROOT,
                "%s: Brier score of %d springs measured once %.4f, again at random %.4f, again as advised %.4f; gain %.4f, standard error %.4f%n",
                name,
                springs.size(),
                SecondLook.statistics(springs, SecondLook.Errors::once).getMean(),
                SecondLook.statistics(springs, SecondLook.Errors::random).getMean(),
                SecondLook.statistics(springs, SecondLook.Errors::advised).getMean(),
                gain.getMean(),
                SecondLook.standardError(gain));
    }
}
