package dev.priory.engine.posterior;

import dev.priory.engine.model.Measures;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.report.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of one measure in a condition, such as {@code auc(level, lastDose, courseEnd)}. It has no numbers where
 * {@linkplain FailedRuns too many runs fail}.
 *
 * @param from with {@code to}, the window. An end that depends on the parameters is null
 */
public record ConditionExposure(
        @Nullable Double from,
        @Nullable Double to,
        @Nullable Double mean,
        @Nullable Double p05,
        @Nullable Double p50,
        @Nullable Double p95) {
    /** Under each measure's text. {@code name} is the treatment's, for the warnings. */
    public static Map<String, ConditionExposure> of(
            String name, Measures measures, double[] weights, List<Warning> warnings) {
        var exposures = new LinkedHashMap<String, ConditionExposure>();
        var gaps = new ArrayList<Warning>();
        measures.byText().forEach((text, measure) -> {
            Double from = Double.isNaN(measure.from()) ? null : Double.valueOf(measure.from());
            Double to = Double.isNaN(measure.to()) ? null : Double.valueOf(measure.to());
            Summary band = FailedRuns.band(measure.sample(), weights).orElse(null);
            if (band == null) {
                exposures.put(text, new ConditionExposure(from, to, null, null, null, null));
                FailedRuns.ofUnknown(
                                "Under treatment '" + name + "', " + text,
                                measure.sample().unknownShare(weights))
                        .ifPresent(gaps::add);
            } else {
                exposures.put(text, new ConditionExposure(from, to, band.mean(), band.p05(), band.p50(), band.p95()));
            }
        });
        warnings.addAll(Warning.firstOfEachCode(gaps));
        FailedRuns.ofUnbounded(
                        "The exposures of treatment '" + name + "'",
                        measures.runs().unboundedWeight(weights))
                .ifPresent(warnings::add);
        return exposures;
    }
}
