package dev.priory.bench;

import dev.priory.engine.fit.EstimationResult;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.methods.Method;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.Rifapentine;
import java.util.List;
import java.util.Locale;

/** The NPMLE on adaptive nodes, for Pmetrics' example, in a fresh JVM and then with other seeds. */
public final class RifapentineBenchmark {
    private RifapentineBenchmark() {}

    public static void main(String[] arguments) {
        for (int seed = 1; seed <= 3; seed++) {
            long start = System.nanoTime();
            EstimationResult result = Requests.run(
                    Models.of(Models.ORAL),
                    Rifapentine.cohort(),
                    new EstimationSettings(List.of(Method.NPMLE), null, null, null, null, null, false, false, seed));
            System.out.printf(Locale.ROOT, "seed %d: %.1f s%n", seed, (System.nanoTime() - start) / 1e9);
            for (FittedPrior prior : result.priors()) {
                System.out.printf(
                        Locale.ROOT,
                        "  %-16s -2 log L %.2f, held out %.1f, coverage %.2f%s%n",
                        prior.method(),
                        -2 * prior.logLikelihood(),
                        -2 * prior.heldOut().logLikelihood(),
                        prior.validation().coverage90(),
                        prior.recommended() ? ", served" : "");
            }
        }
    }
}
