package dev.priory.bench;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.methods.Method;
import dev.priory.testing.Boluses;
import dev.priory.testing.Calibration;
import dev.priory.testing.NormalGroups;
import dev.priory.testing.Requests;
import java.util.Locale;
import java.util.TreeMap;

/** The calibration of what {@code {}} serves for an identifiable drug model. The arguments are the cohorts and their size. */
public final class CalibrationBenchmark {
    private CalibrationBenchmark() {}

    public static void main(String[] arguments) {
        int cohorts = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 20;
        int size = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 40;
        var calibration = new Calibration();
        var served = new TreeMap<Method, Integer>();
        for (int seed = 1; seed <= cohorts; seed++) {
            FittedPrior fitted = Requests.run(
                            Boluses.MODEL, Boluses.cohort(seed, size), EstimationSettings.defaults(seed))
                    .recommended();
            served.merge(fitted.method(), 1, Integer::sum);
            calibration.add(fitted.prior(), 1_000 + seed, 200);
        }
        System.out.printf(
                Locale.ROOT,
                "%d cohorts of %d, served %s%n  90%% intervals cover: parameters %.3f, readings %.3f, true success rates %.3f (%.2f wide)%n",
                cohorts,
                size,
                served,
                calibration.parameters.getAverage(),
                calibration.readings.getAverage(),
                calibration.rates.getAverage(),
                calibration.widths.getAverage());
        for (int bin = 0; bin < calibration.predicted.size(); bin++) {
            System.out.printf(
                    Locale.ROOT,
                    "  predicted %.3f, under the true prior %.3f, happened %.3f (%d patients)%n",
                    calibration.predicted.get(bin).getAverage(),
                    calibration.ideal.get(bin).getAverage(),
                    calibration.happened.get(bin).getAverage(),
                    calibration.predicted.get(bin).getCount());
        }
        System.out.printf(
                Locale.ROOT,
                "  in 100 cohorts with one noisy reading, true success rates of one group %.3f, and of two %.3f%n",
                NormalGroups.ONE.coverage(100, size),
                NormalGroups.TWO.coverage(100, size));
    }
}
