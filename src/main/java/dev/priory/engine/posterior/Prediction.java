package dev.priory.engine.posterior;

import dev.priory.engine.numerics.Summary;
import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One patient's posterior.
 *
 * @param logEvidence the log-likelihood of the patient's measurements under the prior
 * @param values null unless the error law has wild values
 * @param effectiveSampleSize 1 / sum v_k^2, for the posterior weights v
 */
public record Prediction(
        double logEvidence,
        double effectiveSampleSize,
        Map<String, Summary> parameters,
        Map<String, SuccessRate> treatments,
        Map<String, Trajectory> trajectories,
        @Nullable List<ValueCheck> values,
        List<Warning> warnings) {

    /**
     * The chance that a treatment succeeds.
     *
     * @param low with {@code high}, a bootstrap interval for the uncertainty that comes from a finite cohort; null for a prior
     *     that was fitted elsewhere
     * @param priorRate the rate before this patient's measurements are seen
     * @param monteCarloError about the most that sampling adds to the rate's standard error; null for weights on nodes
     * @param exposures what the treatment's condition measures, under the text of each measure; null in a record of an earlier release
     */
    public record SuccessRate(
            double successRate,
            @Nullable Double low,
            @Nullable Double high,
            double priorRate,
            @Nullable Double monteCarloError,
            @Nullable Map<String, ConditionExposure> exposures) {
        SuccessRate with(Map<String, ConditionExposure> measured) {
            return new SuccessRate(successRate, low, high, priorRate, monteCarloError, measured);
        }
    }

    /** An observable under the patient's own doses. The measured band adds the error, and is null without an error model. */
    public record Trajectory(
            List<Double> times,
            List<Double> mean,
            List<Double> p05,
            List<Double> p50,
            List<Double> p95,
            @Nullable List<Double> measuredP05,
            @Nullable List<Double> measuredP95,
            @Nullable List<Double> measuredMean) {
        /** From one band for each time, without those of readings. */
        public static Trajectory of(List<Double> times, List<Summary> bands) {
            return new Trajectory(
                    List.copyOf(times),
                    bands.stream().map(Summary::mean).toList(),
                    bands.stream().map(Summary::p05).toList(),
                    bands.stream().map(Summary::p50).toList(),
                    bands.stream().map(Summary::p95).toList(),
                    null,
                    null,
                    null);
        }
    }

    /** One of the patient's measurements, with the probability that it says nothing about them. */
    public record ValueCheck(double time, String observable, double value, double wildProbability) {}
}
