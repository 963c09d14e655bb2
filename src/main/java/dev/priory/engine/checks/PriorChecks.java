package dev.priory.engine.checks;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a prior describes up to 100 patients whom it was not fitted to. Censored values are left out. */
public record PriorChecks(
        Map<String, ObservableChecks> observables,
        List<CovariateTrend> covariates,
        Map<String, Double> shrinkage,
        List<ParameterPair> correlations) {
    /** @param nextValue null where no patient has a value after another */
    public record ObservableChecks(
            double npdeMean,
            double npdeVariance,
            List<NpdePoint> npde,
            List<PredictiveBin> predictiveCheck,
            @Nullable NextValueError nextValue) {}

    public record NpdePoint(double time, double npde) {}

    /** The prediction-corrected values around a median {@code time}. */
    public record PredictiveBin(
            double time, int values, PercentileCheck p05, PercentileCheck p50, PercentileCheck p95) {}

    /** A percentile of the measured values, and where that of 90% of simulated cohorts lies. */
    public record PercentileCheck(double observed, double low, double high) {}

    /** Of forecasts of a value from all earlier ones. {@code bias} is the mean of predicted minus observed. */
    public record NextValueError(int values, double bias, double rootMeanSquareError, double coverage90) {}

    public record CovariateTrend(String covariate, List<CovariateBin> bins) {}

    /** The mean npde of the patients around a covariate's mean {@code value}. */
    public record CovariateBin(double value, int patients, double npde, double standardError) {}

    /** The correlation of two parameters' posterior means, between patients. */
    public record ParameterPair(List<String> between, double value) {}
}
