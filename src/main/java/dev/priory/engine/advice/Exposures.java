package dev.priory.engine.advice;

import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.GaugedWindow;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.posterior.FailedRuns;
import java.util.Objects;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** What a patient is exposed to in one dosing interval. */
public record Exposures(Exposure auc24, Exposure trough, Exposure peak) {
    /** The distribution of one measure, with the chances that it lies below and above the target's limits, if it has any. */
    public record Exposure(
            double mean,
            double p05,
            double p50,
            double p95,
            @Nullable Double belowRate,
            @Nullable Double aboveRate) {}

    /** Null where {@linkplain FailedRuns too many runs fail}. Those that do count as both below and above. */
    static @Nullable Exposures of(GaugedWindow window, double[] weights, LimitsSpec limits) {
        Exposure auc24 = exposure(ExposureKind.AUC24, window, weights, limits);
        Exposure trough = exposure(ExposureKind.TROUGH, window, weights, limits);
        Exposure peak = exposure(ExposureKind.PEAK, window, weights, limits);
        return auc24 == null || trough == null || peak == null ? null : new Exposures(auc24, trough, peak);
    }

    public Exposure get(ExposureKind kind) {
        return switch (kind) {
            case AUC24 -> auc24;
            case TROUGH -> trough;
            case PEAK -> peak;
        };
    }

    /** How far the medians lie outside the limits, each as a share of the larger of itself and its limit. 0 if none does. */
    double miss(LimitsSpec limits) {
        double sum = 0;
        for (ExposureKind kind : ExposureKind.values()) {
            RangeSpec range = kind.rangeIn(limits);
            double median = get(kind).p50();
            if (range != null && !range.holds(median)) {
                double limit = median < range.lower() ? range.lower() : range.upper();
                sum += Math.abs(median - limit) / Math.max(Math.abs(median), Math.abs(limit));
            }
        }
        return sum;
    }

    private static @Nullable Exposure exposure(
            ExposureKind kind, GaugedWindow window, double[] weights, LimitsSpec limits) {
        double[] values = window.of(kind);
        Summary summary = FailedRuns.band(new WeightedSample(values), weights).orElse(null);
        if (summary == null) {
            return null;
        }
        RangeSpec range = Objects.requireNonNullElse(kind.rangeIn(limits), new RangeSpec(null, null));
        return new Exposure(
                summary.mean(),
                summary.p05(),
                summary.p50(),
                summary.p95(),
                range.min() == null ? null : share(values, weights, value -> value < range.lower()),
                range.max() == null ? null : share(values, weights, value -> value > range.upper()));
    }

    private static Double share(double[] values, double[] weights, DoublePredicate counts) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            sum += Double.isNaN(values[k]) || counts.test(values[k]) ? weights[k] : 0;
        }
        return Math.min(1, sum / Vectors.sum(weights));
    }
}
