package dev.priory.bench;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.methods.Method;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.Progress;
import dev.priory.testing.Springs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/** The error of each prior's success rates under {@code {}}. The arguments are the number of cohorts and the first seed. */
public final class SpringsBenchmark {
    private SpringsBenchmark() {}

    public static void main(String[] arguments) {
        int cohorts = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        var errors = new TreeMap<String, List<Double>>();
        var served = new TreeMap<Method, Integer>();
        int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1;
        for (int seed = first; seed < first + cohorts; seed++) {
            List<Subject> cohort = Springs.cohort(seed);
            for (FittedPrior fitted : Estimator.estimate(
                            Springs.MODEL,
                            cohort,
                            EstimationSettings.defaults(seed),
                            null,
                            Workers.allCores(),
                            Progress.NONE)
                    .priors()) {
                double error = Springs.error(cohort, fitted.prior());
                errors.computeIfAbsent(fitted.method().name(), name -> new ArrayList<>())
                        .add(error);
                if (fitted.recommended()) {
                    errors.computeIfAbsent("served", name -> new ArrayList<>()).add(error);
                    served.merge(fitted.method(), 1, Integer::sum);
                }
            }
        }
        System.out.println("served: " + served);
        errors.forEach((name, values) -> {
            double[] sorted =
                    values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
            System.out.printf(
                    Locale.ROOT,
                    "%-16s mean %.4f, 5%% to 95%% %.3f to %.3f%n",
                    name,
                    Arrays.stream(sorted).average().orElseThrow(),
                    sorted[cohorts / 20],
                    sorted[cohorts - 1 - cohorts / 20]);
        });
    }
}
