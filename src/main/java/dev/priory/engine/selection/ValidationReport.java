package dev.priory.engine.selection;

import dev.priory.engine.checks.PriorChecks;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How well a prior predicts patients whom it was not fitted to. Each is shown every third of their sampling times and
 * the other values are predicted; with a single value, nothing is shown. Censored values are not counted.
 *
 * @param coverage90 the share of values inside their central 90% predictive interval
 * @param checks null for a prior that learned nothing from the cohort
 * @param points a sample of the predictions
 */
public record ValidationReport(
        int patients,
        int values,
        double coverage50,
        double coverage90,
        double coverage95,
        Map<String, Fit> observables,
        List<Point> points,
        @Nullable PriorChecks checks) {

    /** {@code bias} is the mean of predicted minus observed. */
    public record Fit(int values, double bias, double rootMeanSquareError, double coverage90) {}

    /** {@code p05} and {@code p95} include the measurement error. */
    public record Point(String observable, double time, double observed, double predicted, double p05, double p95) {}
}
